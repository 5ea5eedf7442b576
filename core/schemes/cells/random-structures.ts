import { allIndices } from '../../maths/indices.ts'
import { randomNumbers } from '../../maths/random.ts'
import { arithmeticMean, productOf } from '../../maths/sums.ts'
import { LumpFinder, type Structure } from './structures.ts'

const PLACING_TRIES = 20_000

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
