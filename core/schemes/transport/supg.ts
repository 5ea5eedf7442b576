import { partialDerivative } from '../../formula/derivative.ts'
import { abs, dot, isZero, sum, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { ElementSites } from '../forms/element-sites.ts'
import { cellSites } from '../forms/gauss-sites.ts'
import { atTime } from '../forms/sites.ts'
import { applied, length, NO_VECTOR, plus, times, vector } from '../forms/tensors.ts'
import { mixedFlow } from './darcy.ts'
import { NodalElements } from './nodal-elements.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'

/** For each way to integrate the reaction term: its rule, and the share r that it gives a neighbouring node. */
export const REACTION_RULES = {
  exact: { degree: 2, r: 1 / 6 },
  midpoint: { degree: 1, r: 1 / 4 },
  trapezoid: { degree: 'corners', r: 0 },
} as const

export interface SupgOptions {
  readonly reactionDiffusion?: 'on' | 'off'
  readonly reactionRule?: keyof typeof REACTION_RULES
}

/** δ / γ, where δ |u| h / 2 is the diffusion that makes steady decay exact at the nodes (their equation 38). */
export function addedDiffusionShare(gamma: Expr | number, r: number): Expr {
  const e = f`exp(-2 * min(${gamma}, 300))`
  const delta = f`-1 - (1 - ${gamma}) * (1 + ${e}) / (1 - ${e}) + ${gamma} * (4 * ${e} / (1 - ${e})^2 + ${4 * r})`
  return f`if(${gamma} < 1e-3, ${4 * r - 2 / 3} + ${gamma} / 3, ${delta} / ${gamma})`
}

/** Streamline-upwind Petrov-Galerkin with diffusion for fast reactions, by Crank-Nicolson (Tezduyar, Park and Deans). */
export function supg(
  problem: TransportProblem,
  { reactionDiffusion = 'on', reactionRule = 'exact' }: SupgOptions = {},
): Scheme {
  const { components, mesh } = problem
  const elements = new NodalElements(problem, 1, 2)
  const { inside, outer, c, old, context } = elements
  const flow = mixedFlow(elements, 0)
  const { degree, r } = REACTION_RULES[reactionRule]
  const reacting = degree === 2 ? inside : cellSites(context, mesh, degree)
  const middle = (at: ElementSites) => elements.midway(at)
  const gradient = (k: number) => times(0.5, plus(inside.of(c[k]).grad, inside.of(old[k]).grad))

  /** The flow's speed and direction, and the element's length along it. */
  function streamline(at: ElementSites) {
    const u = flow.velocity(at)
    const [speed, size] = [length(u), f`${at.cell(mesh.measures)}^${1 / mesh.dimension}`]
    const s = times(f`1 / ${speed}`, u)
    const slopes = sum(at.shapes(elements.space).map(({ grad }) => abs(dot(s, grad))))
    return { u, speed, s, h: f`if(${speed} > 1e-90, 2 / ${slopes}, ${size})` }
  }

  function weighting(at: ElementSites, k: number): Expr {
    const { u, speed, s, h } = streamline(at)
    const kappa = dot(s, applied(components[k].dispersion(at, u, at.values(old)), s))
    const xi = f`min(${speed} * ${h} / (6 * ${kappa} + 1e-300), 1)`
    return f`${at.test(c[k]).value} + ${xi} * ${h} / 2 * ${dot(s, at.test(c[k]).grad)}`
  }

  /** Each reactant diffuses, and takes with it what its reaction makes of component k (equations 40 to 45). */
  function reactionFlux(k: number) {
    const { speed, s, h } = streamline(inside)
    const values = inside.values(old)
    const fluxes = components.map((reactant, a) => {
      const slope = partialDerivative(values[a])
      const [own, onK] = [slope(reactant.source(inside, values)), slope(components[k].source(inside, values))]
      if (isZero(own) || reactionDiffusion === 'off') return NO_VECTOR
      const along = addedDiffusionShare(f`max(-${own}, 0) * ${h} / (2 * ${speed})`, r)
      const spread = plus(
        times(1 + 4 * r, gradient(a)),
        times(f`(${along} - ${1 + 4 * r}) * ${dot(s, gradient(a))}`, s),
      )
      return times(f`if(${own} < 0, -${onK}, 0) * ${h}^2 / 4`, spread)
    })
    return vector((axis) => sum(fluxes.map((flux) => flux[axis])))
  }

  const before = atTime(reacting, f`${reacting.time} - ${reacting.step}`)
  const sources = components.map(
    (one) =>
      f`(${one.source(reacting, reacting.values(c))} + ${one.source(before, reacting.values(old))}) / 2`,
  )
  const terms = components.flatMap((component, k) => {
    const u = flow.velocity(inside)
    const storing = f`${component.capacity(inside)} * (${inside.of(c[k]).value} - ${inside.of(old[k]).value}) / ${inside.step}`
    const carrying = f`${storing} + ${dot(u, gradient(k))} + ${elements.dilution(inside, k, middle(inside)[k])}`
    const spreading = plus(
      applied(component.dispersion(inside, u, inside.values(old)), gradient(k)),
      reactionFlux(k),
    )
    return [
      {
        at: inside,
        integrand: f`${carrying} * ${weighting(inside, k)} + ${dot(spreading, inside.test(c[k]).grad)}`,
      },
      { at: reacting, integrand: f`-${sources[k]} * ${weighting(reacting, k)}` },
    ]
  })
  const solve = elements.equations({
    ...{ flow, carried: middle, made: [{ at: reacting, rates: sources }] },
    terms: [...terms, ...elements.inletTerms(flow, middle(outer))],
  })
  return elements.scheme(flow, { stride: 2, solve })
}
