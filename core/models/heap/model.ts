import { centreOf } from '../../mesh/cell-mesh.ts'
import { implicitSimulation } from '../implicit-run.ts'
import type { Model } from '../model.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { heapFlow } from './flow.ts'
import { heapGeometry, type HeapGeometry } from './geometry.ts'
import { readOres } from './ores.ts'
import { retentionPlots } from './ore-curves.ts'
import { heapOutputs } from './outputs.ts'
import { heapSchema, type HeapInput } from './schema.ts'

const BALANCE_TOLERANCE = 1e-9

/** For each stage: the irrigation [m/s] of each cell that has a top face. */
function irrigationByStage(
  input: HeapInput,
  { mesh, place }: HeapGeometry,
  scope: Scope,
): Map<number, number>[] {
  const topCells = [...mesh.top.area.keys()].filter((cell) => mesh.top.area[cell] > 0)
  return input.schedule.map((stage) => {
    if (!stage.irrigation) return new Map<number, number>()
    if (stage.pond !== undefined) {
      throw new InputError(
        scope.pathOf(stage, 'pond'),
        'The stage has irrigation too.',
        'Keep one of the two.',
      )
    }
    const law = scope.law(stage.irrigation)
    return new Map(
      topCells.map((cell) => [cell, law.checkedAt(centreOf(mesh, cell), ` above ${place(cell)}`)]),
    )
  })
}

export const heap: Model<HeapInput> = {
  label: 'Heap leach',
  schema: heapSchema,
  prepare(input, scope) {
    if (input.gravity === 0)
      throw new InputError(['gravity'], 'A heap drains by gravity.', 'Give a value above zero.')
    if (input.air && input.air.density >= input.solution.density) {
      throw new InputError(
        ['air', 'density'],
        'The air is as dense as the solution.',
        'Check both densities and their units.',
      )
    }
    const geometry = heapGeometry(input, scope)
    const ores = readOres(input, geometry, scope)
    const irrigation = irrigationByStage(input, geometry, scope)
    const simulation = implicitSimulation(input, geometry.mesh.view, () => {
      const flow = heapFlow(input, geometry, ores)
      return {
        systems: [flow.system],
        cells: flow.cells,
        balanceTolerance: BALANCE_TOLERANCE,
        ...heapOutputs(input, geometry, ores, flow),
        applyStage(stage) {
          const { values } = flow.surface.irrigation
          values.fill(0)
          for (const [cell, rate] of irrigation[stage]) values[cell] = rate
          flow.surface.keptDepth.values[0] = input.schedule[stage].pond ?? -1
        },
      }
    })
    return { ...simulation, curves: () => retentionPlots(ores.curves) }
  },
}
