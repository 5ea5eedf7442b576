import { upTo } from '../../maths/indices.ts'
import { meanTensor, square } from '../../maths/small-tensors.ts'
import { dot, products, type Values } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution, type Correctors, type Effective } from './cell-box.ts'
import type { Coefficients } from './medium.ts'
import { steadyCell } from './steady.ts'

/** ∫ (a (eₗ + ∇Nₗ))ₘ v − Aₘₗ v − a eₘ Nₗ·∇v, the load of the corrector of ∂²u/∂xₘ∂xₗ. */
export function secondOrderLoads(
  box: CellBox,
  a: Coefficients['a'],
  first: readonly Float64Array[],
  mean: (m: number, l: number) => Values,
): Float64Array[][] {
  const values = first.map((w) => box.space.atPoints(w))
  const fluxes = first.map((w, l) => box.flux(a, l, w))
  return square(first.length, (m, l) =>
    box.load(
      column(a, m).map((part) => products([part, values[l]])),
      products([1, fluxes[l][m]], [-1, mean(m, l)]),
    ),
  )
}

/** The steady problem with its second-order correctors (Cao, Zhai and Wong, equation 34 without its time term). */
export function secondOrderCell(box: CellBox, given = box.sample()): CellSolution {
  const cell = steadyCell(box, given)
  const { first } = cell.correctors[0]
  const loads = secondOrderLoads(box, given.a, first, (m, l) => cell.a[m][l])
  return { ...cell, correctors: [{ first, second: loads.map((row) => row.map((load) => box.solve(load))) }] }
}

export function meanOver(cells: readonly Effective[]): Effective {
  const mean = (of: (cell: Effective) => number) =>
    cells.reduce((sum, cell) => sum + of(cell), 0) / cells.length
  return {
    a: meanTensor(cells.map(({ a }) => a)),
    b: cells[0].b.map((_, axis) => mean(({ b }) => b[axis])),
    r: mean(({ r }) => r),
    k: mean(({ k }) => k),
  }
}

/**
 * For div(b u) and decay beside diffusion: Shen, Cao and Wong, equations 3 to 10. Over several phases the
 * coefficients are averaged, which leaves the second-order loads with a mean, so those correctors vanish on the
 * cell's boundary instead of being periodic.
 */
export function convectiveCell(box: CellBox, phases: number): CellSolution {
  const { space, axes } = box
  const instants = upTo(phases).map((phase) => {
    const given = box.sample(phase / phases)
    const cell = steadyCell(box, given)
    const drift = box.solve(box.load(given.b.map((part) => products([-1, part]))))
    const slope = space.gradient(drift)
    const carried = axes.map((l) => products([1, given.b[l]], [-1, dot(given.a[l], slope)]))
    return { ...cell, given, drift, carried, b: carried.map((part) => box.mean(part)) }
  })
  const mean = meanOver(instants)
  const seam = axes.flatMap((axis) => space.nodesOn(2 * axis))
  const solve = (load: Float64Array) => box.solve(load, phases > 1 ? seam : [])
  const correctors = instants.map(
    ({ given: { a, b, r }, drift, carried, correctors: [{ first }] }): Correctors => {
      if (phases > 1) box.use([1, box.stiffness(a)])
      const [lifted, against] = [space.atPoints(drift), b.map((part) => products([-1, part]))]
      const mixed = first.map((w, l) => {
        const values = space.atPoints(w)
        // The paper prints b Mₗ here; its own expansion gives b Nₗ.
        const flux = axes.map((i) => products([a[i][l], lifted], [against[i], values]))
        return solve(box.load(flux, products([1, mean.b[l]], [-1, carried[l]])))
      })
      const second = secondOrderLoads(box, a, first, (m, l) => mean.a[m][l]).map((row) => row.map(solve))
      const decay = solve(
        box.load(
          against.map((part) => products([part, lifted])),
          products([1, mean.r], [-1, r]),
        ),
      )
      return { first, drift, second, mixed, decay }
    },
  )
  return { ...mean, correctors }
}
