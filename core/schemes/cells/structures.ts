import { allIndices } from '../../maths/indices.ts'
import { randomNumbers } from '../../maths/random.ts'
import { arithmeticMean, productOf, totalOf } from '../../maths/sums.ts'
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
const PLACING_TRIES = 20_000

function brickAt(shares: Float64Array, counts: readonly number[]): number {
  let brick = 0
  for (let k = counts.length - 1; k >= 0; k--)
    brick = brick * counts[k] + Math.min(Math.floor(shares[k] * counts[k]), counts[k] - 1)
  return brick
}

/** Lumps in bins at least a diameter wide, each listed in its own bin and those around. */
class LumpFinder {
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

/** Round lumps that do not overlap, by random sequential addition. Nothing, if they jam before all are placed. */
export function lumps(count: number, radii: readonly number[], seed: number): Structure | undefined {
  const [random, finder] = [randomNumbers(seed), new LumpFinder(radii)]
  const centres: number[][] = []
  for (let tries = 0; centres.length < count; tries++) {
    if (tries > PLACING_TRIES) return undefined
    const centre = radii.map(random)
    if (finder.isNear(Float64Array.from(centre), 2)) continue
    finder.add(centre)
    centres.push(centre)
    tries = 0
  }
  return { type: 'lumps', centres, radii }
}

/** The grid on which a log-normal field is drawn: about six points to a correlation length. */
export const logNormalGrid = (lengths: readonly number[]): number[] =>
  lengths.map((length) => Math.ceil((lengths.length < 3 ? 6 : 3) / length))

/**
 * A periodic field whose logarithm has mean 0 and the given deviation: white noise averaged over a moving
 * ellipse as in Abdulle and Vilmart, whose half-axes are `lengths`, as shares of the period.
 */
export function logNormal(deviation: number, lengths: readonly number[], seed: number): Structure {
  const random = randomNumbers(seed)
  const counts = logNormalGrid(lengths)
  const noise = new Float64Array(productOf(counts)).map(
    () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()),
  )
  const reach = lengths.map((length, k) => Math.floor(length * counts[k]))
  const [nx, ny = 1, nz = 1] = counts
  const sums = new Float64Array(noise.length)
  for (const steps of allIndices(reach.map((most) => 2 * most + 1))) {
    const offset = steps.map((step, k) => step - reach[k])
    if (Math.hypot(...offset.map((step, k) => step / (lengths[k] * counts[k]))) > 1) continue
    const [di, dj = 0, dk = 0] = offset
    for (let row = 0; row < ny * nz; row++) {
      const from = nx * ((((row % ny) + dj + ny) % ny) + ny * ((Math.floor(row / ny) + dk + nz) % nz))
      for (let i = 0; i < nx; i++) sums[nx * row + i] += noise[from + ((i + di + nx) % nx)]
    }
  }
  const mean = arithmeticMean(sums)
  const spread = Math.sqrt(sums.reduce((total, value) => total + (value - mean) ** 2, 0) / sums.length)
  return {
    type: 'grid',
    counts,
    values: sums.map((value) => Math.exp((deviation * (value - mean)) / spread)),
  }
}
