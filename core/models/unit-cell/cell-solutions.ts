import { multiply, ONE, type Expr } from '../../formula/expression.ts'
import type { Kind } from '../../formula/kinds.ts'
import type { Arena } from '../../kernels/arena.ts'
import { applied, inverse, symmetricPart, type Tensor } from '../../maths/small-tensors.ts'
import { CellBox, type CellSolution } from '../../schemes/cells/cell-box.ts'
import { compressibleCell } from '../../schemes/cells/compressible.ts'
import { largeDriftCell, meshPeclet, sourceStrength } from '../../schemes/cells/large-drift.ts'
import type { Coefficients } from '../../schemes/cells/medium.ts'
import { secondOrderCell } from '../../schemes/cells/second-order.ts'
import { steadyCell } from '../../schemes/cells/steady.ts'
import { resonantCycle } from '../../schemes/cells/time-periodic.ts'
import { dot, products, type Values } from '../../schemes/lattice/values.ts'
import { isCycling, type CellCase } from './cell-case.ts'
import { TENSORS } from './schema.ts'

/** Sources weaker than this are rounding. */
const NO_SOURCES = 1e-7

export const KINDS = {
  permeability: 'permeability',
  conductivity: 'thermalConductivity',
  diffusivity: 'diffusivity',
  dispersion: 'diffusivity',
  heatDispersion: 'thermalConductivity',
} satisfies Record<string, Kind>
export type TensorName = keyof typeof KINDS

export interface Solved {
  readonly name: TensorName
  readonly box: CellBox
  readonly cell: CellSolution
  /** From the cell's tensors to those reported: for a solute, one over the mean porosity. */
  readonly scale: number
  readonly tensor: Tensor
  /** The phases of a cycle, or one. */
  readonly phases: number
  /** Of a problem with a flow: the mean Darcy flux, and the largest Péclet number of an element. */
  readonly flow?: { readonly mean: readonly number[]; readonly peclet: number }
}

/** What multiplies a property's tensor and the time derivative in its balance. */
export function weightsOf({ scalars }: CellCase, name: TensorName): { factor: Expr; capacity?: Expr } {
  if (name !== 'diffusivity')
    return { factor: ONE, capacity: name === 'conductivity' ? scalars.heatCapacity : undefined }
  const { porosity = ONE, retardation = ONE } = scalars
  return { factor: porosity, capacity: multiply(porosity, retardation) }
}

/** The Darcy flux at the Gauss points that has a given mean. Its weak divergence is zero. */
function darcyFlux({ box, cell }: Solved, mean: readonly number[]): Values[] {
  const { a } = box.sample()
  const fluxes = cell.correctors[0].first.map((w, j) => box.flux(a, j, w))
  const gradient = applied(inverse(cell.a), mean)
  return box.axes.map((i) =>
    dot(
      gradient,
      fluxes.map((flux) => flux[i]),
    ),
  )
}

function carried(name: TensorName, still: Solved, flux: readonly Values[], perVolume: number): Solved {
  const { box, scale } = still
  const given: Coefficients = { ...box.sample(), b: flux.map((part) => products([perVolume, part])) }
  const cell = (sourceStrength(box, given) > NO_SOURCES ? compressibleCell : largeDriftCell)(box, given)
  const tensor = symmetricPart(cell.a).map((row) => row.map((part) => scale * part))
  return {
    ...still,
    name,
    cell,
    tensor,
    flow: { mean: flux.map((part) => box.mean(part)), peclet: meshPeclet(box, given) },
  }
}

/** Every cell problem of a case, on one mesh. `meanOf` gives the mean of a formula on it. */
export function solveCellCase(
  arena: Arena,
  cellCase: CellCase,
  counts: readonly number[],
  meanOf: (formula: Expr) => number,
): Solved[] {
  const { input, period, structures, tensors, velocity } = cellCase
  const { boundary = 'periodic', cycle, flow } = input
  const order = input.correctors === 'second' ? 2 : 1
  const still = TENSORS.flatMap((name): Solved[] => {
    const rows = tensors[name]?.rows
    if (!rows) return []
    const { factor, capacity } = weightsOf(cellCase, name)
    const diffusion = rows.map((row) => row.map((part) => multiply(factor, part)))
    const box = new CellBox(
      arena,
      { period, structures, diffusion, capacity, velocity, cycle: cycle?.period },
      { size: period, counts, element: 'brick', boundary },
    )
    const phases = cycle && isCycling(rows.flat()) ? cycle.steps : 1
    const cell =
      phases > 1 ? resonantCycle(box, phases, order) : (order === 2 ? secondOrderCell : steadyCell)(box)
    const scale = 1 / meanOf(factor)
    return [
      {
        name,
        box,
        cell,
        scale,
        phases,
        tensor: symmetricPart(cell.a).map((row) => row.map((part) => scale * part)),
      },
    ]
  })
  if (!flow) return still
  const flux = flow.mean ? darcyFlux(still[0], flow.mean) : still[0].box.sample().b
  return still.flatMap((one) => {
    if (one.name === 'diffusivity') return [one, carried('dispersion', one, flux, 1)]
    return one.name === 'conductivity' && flow.heatCapacity
      ? [one, carried('heatDispersion', one, flux, flow.heatCapacity)]
      : [one]
  })
}
