import { ZERO, type Expr } from '../../../formula/expression.ts'
import { Arena } from '../../../kernels/arena.ts'
import { METHODS, type Method, type MethodName } from '../../../models/multiscale/methods.ts'
import { readMultiscaleCase, type MultiscaleCase } from '../../../models/multiscale/multiscale-case.ts'
import { multiscaleSchema } from '../../../models/multiscale/schema.ts'
import { MultiscaleSolver } from '../../../models/multiscale/solver.ts'
import { Scope } from '../../../models/schema/scope.ts'
import { CellLibrary } from '../../../schemes/cells/cell-library.ts'
import { AXES } from '../../../schemes/cells/medium.ts'
import { LatticeSpace } from '../../../schemes/lattice/lattice-space.ts'
import { ContinuousSystem } from '../../../schemes/multiscale/continuous.ts'
import type { Domain } from '../../../schemes/multiscale/semidiscrete.ts'
import { noFiles } from '../../../case/read-case.ts'

/** A paper's case in pure numbers, which stand for metres, seconds and mol/m³. Formulas are in a case's language. */
export interface PaperCase {
  readonly method: MethodName
  readonly cells: readonly number[]
  readonly size?: number
  readonly period: number
  /** Elements along each axis of the cell. */
  readonly micro?: number
  /** x, y and t are written X, Y and T here, and sin 2πy₁, cos 2πy₂ and so on S1, C2, S3, St and Ct. */
  readonly a: string | Readonly<Record<string, string>>
  readonly b?: readonly string[]
  readonly medium?: object
  readonly cell?: object
  readonly numerics?: object
  readonly structure?: object
  /** These are formulas of the schemes. Every side is held at `sides`, which is zero if left out. */
  readonly initial?: Expr
  readonly source?: Expr
  readonly sides?: Expr | 'periodic'
}

const SHORTHAND: Record<string, string> = {
  X: '(x / 1[m])',
  Y: '(y / 1[m])',
  T: '(t / 1[s])',
  U: '(c.solute / 1[mol/m3])',
}
export const withUnit = (formula: string, unit: string): string =>
  `1[${unit}] * (${formula
    .replace(/\b[XYTU]\b/g, (name) => SHORTHAND[name])
    .replace(
      /\b([SC])([123t])\b/g,
      (_, wave: string, of: string) =>
        `${wave === 'S' ? 'sin' : 'cos'}(2 * pi * cell.${of === 't' ? of : AXES[Number(of) - 1]})`,
    )})`

/** Read as a user's case is. Only its data are then replaced, as manufactured ones have no text. */
export function paperCase(paper: PaperCase): MultiscaleCase {
  const { method, cells, size = 1, period, micro, a, b, initial = ZERO, source = ZERO, sides = ZERO } = paper
  const { takes }: Method = METHODS[method]
  const isTimed = takes.includes('schedule') && paper.initial !== undefined
  const input = multiscaleSchema.parse({
    ...{ porefront: 1, model: 'multiscale', method, numerics: paper.numerics, structure: paper.structure },
    geometry: { size: cells.map(() => `${size} m`), cells },
    cell: { period: cells.map(() => `${period} m`), cells: micro && cells.map(() => micro), ...paper.cell },
    medium: {
      diffusivity:
        typeof a === 'string'
          ? withUnit(a, 'm2/s')
          : Object.fromEntries(Object.entries(a).map(([key, one]) => [key, withUnit(one, 'm2/s')])),
      velocity: b?.map((part) => withUnit(part, 'm/s')),
      ...paper.medium,
    },
    field: {
      type: 'concentration',
      initial: isTimed ? '0 mol/m3' : undefined,
      sides: sides === 'periodic' ? sides : { left: '0 mol/m3' },
    },
    schedule: isTimed ? [{ for: '1 s' }] : undefined,
  })
  const problem = readMultiscaleCase(input, new Scope(input, noFiles))
  const domain: Domain = {
    ...problem.domain,
    initial,
    source,
    sides: problem.domain.sides.map(() => (sides === 'periodic' ? undefined : sides)),
  }
  return { ...problem, domain }
}

export const solverOf = (paper: PaperCase): MultiscaleSolver => new MultiscaleSolver(paperCase(paper))

/** Goes on to `until` in steps of the given length. */
export function marched(solver: MultiscaleSolver, until: number, step: number): MultiscaleSolver {
  while (solver.evolution.time < until) solver.advance(until, step)
  return solver
}

/** The cell problem of a paper's case, at the origin or another place. */
export function cellOf(paper: PaperCase, place = paper.cells.map(() => 0)) {
  const { medium, cells } = paperCase(paper)
  if (!cells) throw new Error('The method has no cell problems.')
  const library = new CellLibrary(new Arena(), medium, cells)
  return { ...library.solution({ place, time: 0, u: 0 }), box: library.box }
}

export function spaceOf({ system }: MultiscaleSolver): LatticeSpace {
  return system instanceof ContinuousSystem ? system.space : system.mesh.space
}
