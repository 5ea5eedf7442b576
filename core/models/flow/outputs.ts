import { totalOf } from '../../maths/sums.ts'
import { flightOf, timesOfFlight, Tracer, type Streamline } from '../../schemes/streamlines/tracer.ts'
import type { Curve, Figure, Output, SeriesOutput } from '../simulation.ts'
import type { FlowCase } from './flow-case.ts'
import type { PressureSolver } from './pressure-solver.ts'

interface Series extends SeriesOutput {
  read(solver: PressureSolver): number
}

const AXES = ['x', 'y', 'z']

function wellPressure(
  { wells, input }: FlowCase,
  { pressure, accounts }: PressureSolver,
  well: number,
): number {
  const total = (of: (cell: number) => number) =>
    wells[well].openings.reduce((sum, { cell, index }) => sum + index * of(cell), 0)
  return (total((cell) => pressure[cell]) + input.fluid.viscosity * accounts[well].rate) / total(() => 1)
}

export function seriesOf(flow: FlowCase): Series[] {
  const { wells, owners, probes, poreVolumes } = flow
  const pressure = (name: string, label: string, read: Series['read']): Series => ({
    name,
    label,
    kind: 'pressure',
    chart: 'Pressures',
    read,
  })
  const volume = totalOf(poreVolumes)
  const nameOf = (owner: number) => `${owner < wells.length ? 'well' : 'boundary'}.${owners[owner]}`
  return [
    ...wells.map(({ name }, well) =>
      pressure(`well.${name}.pressure`, name, (solver) => wellPressure(flow, solver, well)),
    ),
    ...probes.map(({ name, cell }) =>
      pressure(`probe.${name}.pressure`, name, (solver) => solver.pressure[cell]),
    ),
    pressure(
      'pressure.mean',
      'Mean',
      (solver) => solver.pressure.reduce((sum, p, cell) => sum + p * poreVolumes[cell], 0) / volume,
    ),
    ...owners.map((label, at): Series => ({
      name: `${nameOf(at)}.rate`,
      label,
      kind: 'volumeRate',
      chart: 'Rates of inflow',
      read: ({ accounts }) => accounts[at].rate,
    })),
    ...owners.map((label, at): Series => ({
      name: `${nameOf(at)}.volume`,
      label,
      kind: 'volume',
      chart: 'Volumes that have entered',
      read: ({ accounts }) => accounts[at].total,
    })),
  ]
}

const flowingAxes = ({ formation, input }: FlowCase) =>
  input.grid.size ? [0, 1, 2].filter((axis) => formation.grid.counts[axis] > 1) : []

export function fieldsOf(flow: FlowCase): Output[] {
  return [
    { name: 'pressure', label: 'Pressure', kind: 'pressure' },
    ...flowingAxes(flow).map((axis): Output => ({
      name: `velocity.${AXES[axis]}`,
      label: `Darcy velocity along ${AXES[axis]}`,
      kind: 'speed',
    })),
    ...(flow.input.streamlines
      ? [{ name: 'timeOfFlight', label: 'Time of flight', kind: 'time' } as const]
      : []),
  ]
}

/** The flows through all six faces of every cell, and what wells and sources put into each. */
function flowsOf(
  flow: FlowCase,
  solver: PressureSolver,
): { tracer: Tracer; injected: Float64Array; throughput: number } {
  const tracer = new Tracer(flow.formation.grid, flow.poreVolumes)
  const injected = solver.sources.slice()
  tracer.setInner(flow.operator.faceFlows(solver.pressure))
  solver.inlets.forEach(({ cell, side }, at) => {
    if (side < 0) injected[cell] += solver.inflows[at]
    else tracer.flows[6 * cell + side] = (side % 2 === 0 ? 1 : -1) * solver.inflows[at]
  })
  return {
    tracer,
    injected,
    throughput: [...solver.inflows, ...solver.sources].reduce((sum, rate) => sum + Math.max(rate, 0), 0),
  }
}

export function fieldValues(flow: FlowCase, solver: PressureSolver, duration: number): Float64Array[] {
  const { grid } = flow.formation
  if (!flow.input.grid.size) return [solver.pressure.slice()]
  const { tracer, throughput } = flowsOf(flow, solver)
  const velocities = flowingAxes(flow).map((axis) =>
    grid.volumes.map(
      (volume, cell) =>
        ((tracer.flows[6 * cell + 2 * axis] + tracer.flows[6 * cell + 2 * axis + 1]) *
          grid.sizeOf(cell)[axis]) /
        (2 * volume),
    ),
  )
  return [
    solver.pressure.slice(),
    ...velocities,
    ...(flow.input.streamlines ? [timesOfFlight(tracer, throughput, duration)] : []),
  ]
}

/** A well test's plot for the last stage: the change of each well's pressure, and its slope against log time. */
export function diagnosticPlots(
  flow: FlowCase,
  history: readonly { elapsed: number; pressures: readonly number[] }[],
): Curve[] {
  const [start, ...later] = history
  return flow.wells.flatMap(({ name }, well): Curve[] => {
    const changes = later.map(
      ({ elapsed, pressures }) =>
        [Math.log10(elapsed), Math.abs(pressures[well] - start.pressures[well])] as const,
    )
    const slopes = changes.slice(1).map(([at, change], before) => {
      const [earlier, less] = changes[before]
      return [(at + earlier) / 2, Math.abs(change - less) / ((at - earlier) * Math.LN10)] as const
    })
    const lines = [
      { label: 'Change', points: changes },
      { label: 'Its slope against ln t', points: slopes },
    ].map(({ label, points }) => ({ label, points: points.filter(([, y]) => y > 0) }))
    if (flow.isSteady || lines[1].points.length < 3) return []
    return [
      {
        title: `Well ${name} in the last stage`,
        x: { label: 'log10 of the seconds elapsed', kind: 'number' },
        y: { label: 'Pressure', kind: 'pressureChange', logarithmic: true },
        lines,
      },
    ]
  })
}

export const wellPressures = (flow: FlowCase, solver: PressureSolver): number[] =>
  flow.wells.map((_, well) => wellPressure(flow, solver, well))

export function endResults(
  flow: FlowCase,
  solver: PressureSolver,
): { figures: Figure[]; streamlines?: number[][] } {
  const contraction = solver.stepper.solver?.contraction ?? NaN
  const figures: Figure[] = seriesOf(flow)
    .filter(({ kind }) => kind !== 'volume')
    .map((one) => ({
      name: one.name,
      kind: one.kind,
      label: `${one.label}: ${one.kind === 'pressure' ? 'pressure' : 'inflow'} at the end`,
      value: one.read(solver),
    }))
  if (Number.isFinite(contraction))
    figures.push({
      name: 'contraction',
      label: 'Residual left by one iteration',
      kind: 'number',
      value: contraction,
    })
  if (!flow.input.streamlines) return { figures }

  const { tracer, injected, throughput } = flowsOf(flow, solver)
  const lines: Streamline[] = tracer.launch(flow.input.streamlines, injected)
  const flowing = lines.filter((line) => Number.isFinite(flightOf(line)))
  if (flowing.length === 0) return { figures }
  const poreVolume = totalOf(flow.poreVolumes)
  const arrival = Math.min(...flowing.map(flightOf))
  figures.push(
    { name: 'breakthrough', label: 'Time of the fastest streamline', kind: 'time', value: arrival },
    {
      name: 'sweepAtBreakthrough',
      label: 'Pore volumes injected by then',
      kind: 'number',
      value: (arrival * throughput) / poreVolume,
    },
    {
      name: 'tracedVolume',
      label: 'Pore volume that the lines fill',
      kind: 'share',
      value: flowing.reduce((sum, line) => sum + line.rate * flightOf(line), 0) / poreVolume,
    },
  )
  return { figures, streamlines: lines.map(({ points }) => points) }
}
