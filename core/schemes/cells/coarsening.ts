import type { Arena } from '../../kernels/arena.ts'
import { patternOf } from '../../linear/pattern.ts'
import { allIndices, upTo } from '../../maths/indices.ts'
import { arithmeticMean, productOf } from '../../maths/sums.ts'
import type { Lattice } from '../lattice/lattice-space.ts'
import { Equations, Matrix } from '../lattice/matrix.ts'

/** A permeability along each axis, in every brick of a lattice. */
export type Diagonal = readonly Float64Array[]

/**
 * Steady flow between two opposite sides of a lattice, the others sealed, by the two-point fluxes that the heap
 * and reservoir models use, under a unit gradient.
 */
class Permeameter {
  private readonly lattice: Lattice
  private readonly equations: Equations
  private readonly faces: { from: number[]; to: number[]; axes: number[] } = { from: [], to: [], axes: [] }
  private readonly pattern
  private readonly bricks: number[][]

  constructor(arena: Arena, lattice: Lattice) {
    const { counts } = lattice
    this.lattice = lattice
    this.bricks = allIndices(counts)
    this.bricks.forEach((indices, brick) => {
      indices.forEach((index, axis) => {
        if (index + 1 === counts[axis]) return
        this.faces.from.push(brick)
        this.faces.to.push(brick + productOf(counts.slice(0, axis)))
        this.faces.axes.push(axis)
      })
    })
    this.pattern = patternOf(this.bricks.length, [this.faces])
    this.equations = new Equations(arena, this.pattern, counts.length)
  }

  /** The mean flux through each of the two sides, which is the permeability of the whole. */
  measure(k: Diagonal, axis: number): { inflow: number; outflow: number } {
    const { size, counts } = this.lattice
    const { from, to, axes } = this.faces
    const widths = size.map((length, at) => length / counts[at])
    const matrix = new Matrix(this.pattern)
    const load = new Float64Array(this.bricks.length)
    const conductances = axes.map(
      (along, face) => 2 / (1 / k[along][from[face]] + 1 / k[along][to[face]]) / widths[along] ** 2,
    )
    conductances.forEach((conductance, face) => {
      matrix.add(from[face], from[face], conductance)
      matrix.add(to[face], to[face], conductance)
      matrix.add(from[face], to[face], -conductance)
      matrix.add(to[face], from[face], -conductance)
    })
    const ends = [0, counts[axis] - 1].map((end) =>
      upTo(load.length).filter((brick) => this.bricks[brick][axis] === end),
    )
    const toSide = (brick: number) => (2 * k[axis][brick]) / widths[axis] ** 2
    for (const brick of ends.flat()) matrix.add(brick, brick, toSide(brick))
    for (const brick of ends[0]) load[brick] = toSide(brick) * size[axis]
    const p = this.equations.set([1, matrix]).solve(load, new Float64Array(load.length))

    const through = (bricks: number[], drop: (brick: number) => number) =>
      bricks.reduce((sum, brick) => sum + toSide(brick) * drop(brick) * widths[axis], 0) / bricks.length
    return {
      inflow: through(ends[0], (brick) => size[axis] - p[brick]),
      outflow: through(ends[1], (brick) => p[brick]),
    }
  }
}

/** The values in each block of `by` bricks. */
export function blocksOf(
  values: Float64Array,
  counts: readonly number[],
  by: readonly number[],
): Float64Array[] {
  const offset = (indices: readonly number[]) =>
    indices.reduceRight((sum, index, k) => sum * counts[k] + index, 0)
  const inside = allIndices(by).map(offset)
  return allIndices(counts.map((count, k) => count / by[k])).map((block) => {
    const first = offset(block.map((index, k) => index * by[k]))
    return Float64Array.from(inside, (step) => values[first + step])
  })
}

const harmonicMean = (values: Float64Array) => 1 / arithmeticMean(values.map((value) => 1 / value))

const MATCHING_PASSES = 60
const MATCHED = 1e-4

/**
 * Each block gets the permeability that a permeameter would measure on it (Warren and Price 1961). Two-point
 * fluxes between such blocks cut the channels that cross them askew, and so pass too little. With `isMatched` one
 * factor for each axis makes up for that, so that the whole grid passes the flow of the fine one; no block leaves
 * the range between its harmonic and arithmetic means.
 */
export function coarsened(
  arena: Arena,
  fine: Lattice,
  k: Diagonal,
  by: readonly number[],
  isMatched: boolean,
) {
  const axes = upTo(by.length)
  const counts = fine.counts.map((count, axis) => count / by[axis])
  const parts = k.map((values) => blocksOf(values, fine.counts, by))
  const small = new Permeameter(arena, {
    size: fine.size.map((length, axis) => length / counts[axis]),
    counts: by,
  })
  const local = axes.map((axis) =>
    Float64Array.from(
      parts[0],
      (_, block) =>
        small.measure(
          parts.map((all) => all[block]),
          axis,
        ).outflow,
    ),
  )
  const [lower, upper] = [harmonicMean, arithmeticMean].map((mean) =>
    parts.map((all) => Float64Array.from(all, mean)),
  )
  const [whole, coarse] = [new Permeameter(arena, fine), new Permeameter(arena, { size: fine.size, counts })]
  const flows = axes.map((axis) => whole.measure(k, axis))
  const sharesOf = (blocks: Diagonal) =>
    axes.map((axis) => coarse.measure(blocks, axis).outflow / flows[axis].outflow)

  let [blocks, shares, factors] = [local, sharesOf(local), axes.map(() => 1)]
  for (
    let pass = 0;
    isMatched && pass < MATCHING_PASSES && shares.some((share) => Math.abs(share - 1) > MATCHED);
    pass++
  ) {
    const next = (factors = factors.map((factor, axis) => factor / shares[axis]))
    blocks = local.map((values, axis) =>
      values.map((value, block) =>
        Math.min(upper[axis][block], Math.max(lower[axis][block], next[axis] * value)),
      ),
    )
    shares = sharesOf(blocks)
  }
  return {
    ...{ counts, blocks, flows },
    /** Of the fine grid's flow along each axis, with these blocks and with others. */
    passed: {
      coarse: shares,
      local: sharesOf(local),
      harmonic: sharesOf(lower),
      arithmetic: sharesOf(upper),
    },
  }
}
