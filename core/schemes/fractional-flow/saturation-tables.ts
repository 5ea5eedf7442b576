import { evaluate } from '../../formula/evaluate.ts'
import { ONE, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Arena } from '../../kernels/arena.ts'
import { pointwise } from '../../kernels/pointwise.ts'
import { TWO_POINT_OFFSET } from '../../maths/gauss-legendre.ts'
import { mixtureOf, slopeOf } from './mixture.ts'
import type { Fluids } from './problem.ts'

const PANELS = 2048

/** Panels crowd towards both ends, where the curves are steepest. */
const EDGES = Float64Array.from({ length: PANELS + 1 }, (_, at) => Math.sin((Math.PI * at) / PANELS / 2) ** 2)

/** A law at the two Gauss points of each panel. */
function sampled(arena: Arena, law: (s: Expr) => Expr): Float64Array {
  const samples = pointwise(arena, 2 * PANELS, ['s'], ({ s }) => ({ value: law(s) }))
  for (let at = 0; at < 2 * PANELS; at++) {
    const panel = at >> 1
    samples.s[at] =
      EDGES[panel] +
      (0.5 + (at % 2 ? TWO_POINT_OFFSET : -TWO_POINT_OFFSET)) * (EDGES[panel + 1] - EDGES[panel])
  }
  samples.update()
  return samples.value
}

/** ∫ from 1 to s of the integrand, which is drawn straight through the Gauss points of each panel. */
function antiderivative(arena: Arena, integrand: (s: Expr) => Expr): (s: number) => number {
  const samples = sampled(arena, integrand)
  const atEdges = new Float64Array(PANELS + 1)
  for (let panel = PANELS - 1; panel >= 0; panel--) {
    const mean = (samples[2 * panel] + samples[2 * panel + 1]) / 2
    atEdges[panel] = atEdges[panel + 1] - mean * (EDGES[panel + 1] - EDGES[panel])
  }
  return (saturation) => {
    const s = Math.min(Math.max(saturation, 0), 1)
    const panel = Math.min(Math.floor((2 * PANELS * Math.asin(Math.sqrt(s))) / Math.PI), PANELS - 1)
    const t = (s - EDGES[panel]) / (EDGES[panel + 1] - EDGES[panel])
    const bend =
      ((samples[2 * panel + 1] - samples[2 * panel]) * (EDGES[panel + 1] - EDGES[panel])) /
      (4 * TWO_POINT_OFFSET)
    return atEdges[panel] + t * (atEdges[panel + 1] - atEdges[panel]) - bend * t * (1 - t)
  }
}

/** I_w = ∫ q_w dp_c from p_c = 0: by how much the air's pressure exceeds the global pressure. */
export function airExcess(arena: Arena, fluids: Fluids): (s: number) => number {
  // Up to an entry pressure there is no air, and q_w is one.
  const entry = evaluate(fluids.capillaryPressure(ONE))
  const integral = antiderivative(
    arena,
    (s) => f`${mixtureOf(fluids, s, 0, 1).waterShare} * ${slopeOf(fluids.capillaryPressure, s)}`,
  )
  return (s) => entry + integral(s)
}

/** θ = ∫ D ds for a permeability of one, so that the capillary flux is −k ∇θ. */
export function complementaryPressure(arena: Arena, fluids: Fluids): (s: number) => number {
  return antiderivative(arena, (s) => mixtureOf(fluids, s, 0, 1).diffusion)
}

/**
 * Where U q_w(s) + Γ λ_a q_w(s) turns, given −U/Γ. Its slope is q_w' (U + Γ r), and r = (λ_a q_w)' / q_w' falls
 * with s, so it turns at most once. Where it does not, the answer is the end beyond which it would.
 */
export function turningSaturation(arena: Arena, fluids: Fluids): (ratio: number) => number {
  const slope = (name: 'exchange' | 'waterShare', s: Expr) =>
    slopeOf((x) => mixtureOf(fluids, x, 0, 1)[name], s)
  const ratios = sampled(arena, (s) => f`${slope('exchange', s)} / ${slope('waterShare', s)}`)
  // Where a phase cannot move both slopes vanish, and the last ratio stands.
  for (let at = 0, least = Infinity; at < ratios.length; at++)
    ratios[at] = least = ratios[at] < least ? ratios[at] : least
  return (ratio) => {
    let low = 0
    for (let high = PANELS; low < high;) {
      const middle = (low + high) >> 1
      if (ratios[2 * middle + 1] > ratio) low = middle + 1
      else high = middle
    }
    return EDGES[low]
  }
}
