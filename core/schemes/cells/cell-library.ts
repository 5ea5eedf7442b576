import { ONE, type Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import type { Threads } from '../../kernels/team.ts'
import { upTo } from '../../maths/indices.ts'
import { square } from '../../maths/small-tensors.ts'
import type { Points } from '../lattice/interpolation.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { Sampler, variablesOf } from '../lattice/sampler.ts'
import { products, valueAt, type Values } from '../lattice/values.ts'
import { CellBox, type CellSolution, type Effective } from './cell-box.ts'
import { CellCrew } from './cell-crew.ts'
import { isMovingBox, solveAt, type CellMethod, type Site } from './cell-problems.ts'
import { formulasOf, slowPlace, type Coefficients, type Medium } from './medium.ts'
import { slowParts, withoutSlowFactor } from './separation.ts'

const MAX_KEPT = 200_000
/** Slow values that agree to so many digits share a cell problem. */
const DIGITS = 12

/** The coefficients of a coarse equation at fixed points. */
export interface CoefficientField {
  /** The variables that they depend on, among which may be t and u. */
  readonly variables: readonly string[]
  at(time: number, u?: Float64Array): Coefficients
}
export type CoefficientSource = (points: Points) => CoefficientField

/** Solves each distinct cell problem of a medium once. */
export class CellLibrary {
  readonly box: CellBox
  readonly isMoving: boolean
  /** The slow variables on which correctors depend. */
  readonly variables: readonly string[]
  /** How many cell problems have been solved. */
  solved = 0
  private readonly arena: Arena
  readonly crew: CellCrew
  private readonly method: CellMethod
  private readonly factor: Expr
  private readonly keys: readonly Expr[]
  private readonly kept = new Map<string, Effective>()
  private readonly oneKey: Sampler
  private last?: { key: string; cell: CellSolution }

  constructor(arena: Arena, medium: Medium, method: CellMethod, threads?: Threads) {
    // A multiple of the tensor gives a steady problem that multiple of the result, and changes nothing else.
    const isProportional = method.problem.type === 'steady'
    const { factor, rest } = isProportional
      ? withoutSlowFactor(medium.diffusion)
      : { factor: ONE, rest: medium.diffusion }
    this.arena = arena
    this.method = method
    this.factor = factor
    this.box = new CellBox(arena, { ...medium, diffusion: rest }, method.box)
    this.crew = new CellCrew(this.box, method, threads)
    this.keys = slowParts(formulasOf(this.box.medium))
    this.variables = variablesOf(this.keys)
    this.oneKey = new Sampler(arena, 1, this.keys)
    this.isMoving = isMovingBox(this.box)
  }

  /** With its correctors. Its tensor lacks any slow factor that was taken out. */
  solution(site: Site): CellSolution {
    const parts = this.oneKey.set({ ...slowPlace(site.place), t: site.time, u: site.u }).values()
    const key = this.keyOf(parts, 0, site.place)
    if (this.last?.key !== key) this.last = { key, cell: solveAt(this.box, this.method.problem, site) }
    return this.last.cell
  }

  readonly source: CoefficientSource = (points) => {
    const count = points[0].length
    const samplerOf = (formulas: readonly Expr[]) =>
      new Sampler(this.arena, count, formulas).set(slowPlace(points))
    const [keys, factors] = [samplerOf(this.keys), samplerOf([this.factor])]
    const isFixed = !this.variables.includes('t') && !this.variables.includes('u')
    const sites = upTo(this.isMoving || this.variables.some((name) => name !== 't') ? count : 1)
    const places = sites.map((point) => points.map((along) => along[point]))
    let cells: Coefficients | undefined
    return {
      variables: [...this.variables, ...factors.variables],
      at: (time, u) => {
        if (!cells || !isFixed) {
          const parts = keys.set({ t: time, u }).values()
          cells = tabulated(
            this.effective(
              places.map((place, point) => [
                this.keyOf(parts, point, place),
                { place, time, u: u?.[point] ?? 0 },
              ]),
            ),
          )
        }
        const [factor] = factors.set({ t: time, u }).values()
        if (!(typeof factor === 'number' ? [factor] : factor).every((one) => one > 0 && one < Infinity))
          throw new Breakdown(
            'Somewhere the diffusivity is not positive and finite. Check its formula over the whole run.',
          )
        return { ...cells, a: cells.a.map((row) => row.map((part) => products([factor, part]))) }
      },
    }
  }

  private keyOf(parts: readonly Values[], point: number, place: readonly number[]): string {
    const values = [...parts.map((part) => valueAt(part, point)), ...(this.isMoving ? place : [])]
    return values.map((value) => value.toPrecision(DIGITS)).join()
  }

  private effective(wanted: readonly (readonly [key: string, site: Site])[]): Effective[] {
    const { kept } = this
    if (kept.size > MAX_KEPT) kept.clear()
    const missing = [...new Map(wanted.filter(([key]) => !kept.has(key)))]
    // A single problem is likely to be asked for its correctors next.
    const cells =
      missing.length === 1 ? [this.solution(missing[0][1])] : this.crew.solve(missing.map(([, site]) => site))
    cells.forEach(({ a, b, r, k }, at) => kept.set(missing[at][0], { a, b, r, k }))
    this.solved += missing.length
    return wanted.flatMap(([key]) => kept.get(key) ?? [])
  }
}

function tabulated(cells: readonly Effective[]): Coefficients {
  const all = (of: (cell: Effective) => number): Values =>
    cells.every((cell) => of(cell) === of(cells[0])) ? of(cells[0]) : Float64Array.from(cells, of)
  return {
    a: square(cells[0].b.length, (i, j) => all(({ a }) => a[i][j])),
    b: cells[0].b.map((_, axis) => all(({ b }) => b[axis])),
    r: all(({ r }) => r),
    k: all(({ k }) => k),
  }
}
