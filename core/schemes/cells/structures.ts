import { allIndices } from '../../maths/indices.ts'
import { productOf, totalOf } from '../../maths/sums.ts'
import { wrapped } from '../lattice/interpolation.ts'

/** A value at each place of the period that no formula gives. It is plain data, so that threads can share it. */
export type Structure =
  /** Values in equal bricks, counted along x first. */
  | { readonly type: 'grid'; readonly values: Float64Array; readonly counts: readonly number[] }
  /** The number of the layer, from 1. The stack repeats `stacks` times along the axis. */
  | {
      readonly type: 'layers'
      readonly thicknesses: readonly number[]
      readonly axis: number
      readonly stacks: number
    }
  /** 2 in the lumps and 1 between them. Centres and radii are shares of the period. */
  | {
      readonly type: 'lumps'
      readonly centres: readonly (readonly number[])[]
      readonly radii: readonly number[]
    }

type LookUp = (shares: Float64Array) => number

const MAX_BINS = 100

function brickAt(shares: Float64Array, counts: readonly number[]): number {
  let brick = 0
  for (let k = counts.length - 1; k >= 0; k--)
    brick = brick * counts[k] + Math.min(Math.floor(shares[k] * counts[k]), counts[k] - 1)
  return brick
}

/** Lumps in bins at least a diameter wide, each listed in its own bin and those around. */
export class LumpFinder {
  private readonly radii: readonly number[]
  private readonly bins: number[]
  private readonly nearby: (readonly number[])[][]

  constructor(radii: readonly number[]) {
    this.radii = radii
    this.bins = radii.map((radius) => Math.min(MAX_BINS, Math.max(1, Math.floor(1 / (2 * radius)))))
    this.nearby = Array.from({ length: productOf(this.bins) }, () => [])
  }

  add(centre: readonly number[]): void {
    const { bins } = this
    const around = allIndices(bins.map(() => 3)).map((steps) =>
      Float64Array.from(centre, (x, k) => wrapped(x + (steps[k] - 1) / bins[k])),
    )
    for (const bin of new Set(around.map((at) => brickAt(at, bins)))) this.nearby[bin].push(centre)
  }

  /** Whether a centre lies within so many radii, up to two. */
  isNear(at: Float64Array, reach: number): boolean {
    for (const centre of this.nearby[brickAt(at, this.bins)]) {
      let distance = 0
      for (let k = 0; k < at.length; k++)
        distance += ((wrapped(at[k] - centre[k] + 0.5) - 0.5) / this.radii[k]) ** 2
      if (distance < reach ** 2) return true
    }
    return false
  }
}

function newLookUp(structure: Structure): LookUp {
  if (structure.type === 'grid') return (shares) => structure.values[brickAt(shares, structure.counts)]
  if (structure.type === 'lumps') {
    const finder = new LumpFinder(structure.radii)
    for (const centre of structure.centres) finder.add(centre)
    return (shares) => (finder.isNear(shares, 1) ? 2 : 1)
  }
  const { thicknesses, axis, stacks } = structure
  const whole = totalOf(thicknesses)
  return (shares) => {
    let layer = 0
    for (
      let left = whole * wrapped(stacks * shares[axis]);
      layer < thicknesses.length - 1 && left >= thicknesses[layer];
    )
      left -= thicknesses[layer++]
    return layer + 1
  }
}

const lookUps = new WeakMap<Structure, LookUp>()

/** The structure's value at a place that is given as shares of the period. */
export function lookUpOf(structure: Structure): LookUp {
  const lookUp = lookUps.get(structure) ?? newLookUp(structure)
  lookUps.set(structure, lookUp)
  return lookUp
}
