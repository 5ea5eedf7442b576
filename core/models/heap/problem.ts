import { constant } from '../../formula/expression.ts'
import type { ImplicitProblem } from '../implicit-run.ts'
import { heapAir } from './air.ts'
import { Bed } from './bed.ts'
import { chemistryOutputs } from './chemistry/outputs.ts'
import { chemistrySystem } from './chemistry/system.ts'
import { Circuit } from './circuit.ts'
import { solutionFlow } from './flow.ts'
import type { HeapCase } from './heap-case.ts'
import { addReactionHeat, heapHeat, temperatureUnknown } from './heat.ts'
import { flowOutputs, heatOutputs, pondOutputs, wherePlaced, type Outputs } from './outputs.ts'
import { Timeline } from './timeline.ts'

const BALANCE_TOLERANCE = 1e-9
/** What a cell's water balance misses would show as a change of concentration, so solutes need it tight. */
const RESIDUAL_WITH_SOLUTES = 1e-7

/** Flow, air and heat are one implicit system. Solutes and ore are a second, solved after it in each step. */
export function heapProblem(heap: HeapCase): ImplicitProblem {
  const { input } = heap
  const timeline = new Timeline(heap)
  const bed = new Bed(heap, timeline)
  const circuit = heap.ponds && new Circuit(heap.ponds, heap.weather, bed)
  const flow = solutionFlow(bed, heap, circuit?.pumped)
  circuit?.collectFrom(flow)
  const air = heapAir(flow, heap, input.heat && temperatureUnknown(bed, heap))
  const heat = input.heat && heapHeat(flow, air, heap, input.heat)
  const T = heat?.T ?? constant(heap.temperature)
  const chemistry = heap.chemistry && chemistrySystem(heap, heap.chemistry, { flow, air, T, circuit })
  bed.system.dilutesErrors = !heat
  if (chemistry) chemistry.bed.system.dilutesErrors = chemistry.chemistry.reactions.length === 0
  if (chemistry) bed.system.residualTolerance = RESIDUAL_WITH_SOLUTES
  if (chemistry && heat)
    addReactionHeat(bed, heat, chemistry.bed.cells, chemistry.ore.heat, chemistry.ore.heatRate)

  const parts: Outputs[] = [
    ...(chemistry ? chemistryOutputs(heap, chemistry, flow) : []),
    ...(heat ? [heatOutputs(heap, flow, heat)] : []),
    flowOutputs(heap, flow),
    ...(circuit ? [pondOutputs(heap, circuit)] : []),
  ]
  const series = parts.flatMap((part) => part.series ?? [])
  const fields = parts.flatMap((part) => part.fields ?? [])
  return {
    systems: [bed.system, ...(chemistry ? [chemistry.bed.system] : [])],
    cells: bed.cells,
    balanceTolerance: BALANCE_TOLERANCE,
    series,
    fields: heap.geometry.liftTops.length > 1 ? fields.map((field) => wherePlaced(bed, field)) : fields,
    warnings: circuit?.warnings,
    applyStage(stage) {
      timeline.enter(stage)
    },
    figures: (state) =>
      parts
        .flatMap((part) => part.figures ?? [])
        .map((one) => ({ name: one.name, label: one.label, kind: one.kind, value: one.read(state) })),
    ledgers: (state) => parts.flatMap((part) => part.ledgers?.(state) ?? []),
    plots(state, rows) {
      const history = (name: string) => rows.map((row) => row[series.findIndex((one) => one.name === name)])
      return parts.flatMap((part) => part.plots?.(state, history) ?? [])
    },
  }
}
