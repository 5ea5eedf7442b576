import { dot, sum, symbolsIn, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { rangeOf } from '../../maths/extremes.ts'
import { Field, type ElementSites } from '../forms/element-sites.ts'
import { samples } from '../forms/gauges.ts'
import { applied, vector } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { darcyFlow } from './darcy.ts'
import { FrozenGradients } from './frozen-gradients.ts'
import { NodalElements } from './nodal-elements.ts'
import { nodalPressure } from './nodal-pressure.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { SlowField } from './slow-field.ts'

export interface MultirateOptions {
  readonly pressureEvery?: number
  readonly pressureBetween?: 'extrapolated' | 'held'
  readonly iteration?: 'incomplete' | 'converged'
}

export const PRESSURE_EVERY = 4
const CONVERGED = 1e-12
/** The factors of M + Δt B are kept while the step is within this ratio of theirs. */
const STEP_DRIFT = 2

/**
 * Galerkin elements for both fields, with the pressure found only every few steps, and every solve a few
 * iterations with factors that are kept (Ewing 1979). The pressure is quadratic, which gives second order.
 */
export function multirate(problem: TransportProblem, options: MultirateOptions = {}) {
  const {
    pressureEvery = PRESSURE_EVERY,
    pressureBetween = 'extrapolated',
    iteration = 'incomplete',
  } = options
  const elements = new NodalElements(problem, 1, problem.mesh.dimension === 2 ? 4 : 2)
  const { inside: at, outer, c, old, context } = elements
  const solvers = { pressure: new FrozenGradients(), values: new FrozenGradients() }
  const pressure = nodalPressure(elements, 2)
  const extrapolated = new Field(context, pressure.p.space)
  const history = new SlowField(pressureEvery, pressure.p.values.length)
  const reduction = (enough: number) => (iteration === 'converged' ? CONVERGED : Math.max(enough, CONVERGED))

  function darcy(sites: ElementSites, p: Field) {
    const [resistance, force] = [
      problem.resistance(sites, sites.values(old)),
      problem.force(sites, sites.values(old)),
    ]
    return vector((axis) => f`(${force[axis]} - ${sites.of(p).grad[axis]}) / ${resistance[axis]}`)
  }
  /** Makes a reader of the least of a coefficient over its greatest. */
  function evenness(coefficients: readonly Expr[]): () => number {
    const all = samples(at, coefficients)
    return () =>
      Math.min(...all.read().map((values) => rangeOf(values).reduce((low, high) => low / high || 0)))
  }

  const mobilityEvenness = evenness([problem.resistance(at, at.values(old))[0]])
  const flow = darcyFlow(elements, ({ supply }) => {
    const equations = new WeakProblem({
      shared: { fields: [pressure.p], solver: solvers.pressure.solverFor },
      terms: pressure.balance(darcy(at, pressure.p), supply(at)),
    })
    return {
      ...{ equations, pinned: pressure.p, pressure: (sites) => sites.of(pressure.p).value },
      velocity: (sites) => darcy(sites, extrapolated),
      fixPressures: (conditions) => pressure.fix(equations, conditions),
      beforeSolve(isNewStage) {
        if (isNewStage) solvers.pressure.thaw()
        else history.write(pressure.p.values, context.time[0])
        solvers.pressure.reduction = reduction(isNewStage ? 0 : Math.sqrt(mobilityEvenness()) / 12)
      },
    }
  })
  function findPressure(time: number): void {
    elements.setTime(time)
    flow.solve()
    history.record(time, pressure.p.values)
    history.write(extrapolated.values)
  }

  const u = flow.velocity(at)
  const sources = problem.components.map((one) => one.source(at, at.values(old)))
  const tensors = problem.components.map((one) => one.dispersion(at, u, at.values(old)))
  const terms = problem.components.map((component, k) => {
    const [now, before, w] = [at.of(c[k]), at.of(old[k]), at.test(c[k])]
    const storing = f`${component.capacity(at)} * (${now.value} - ${before.value}) / ${at.step}`
    const rest = f`${dot(u, before.grad)} + ${elements.dilution(at, k, now.value)} - ${sources[k]}`
    return {
      at,
      integrand: f`(${storing} + ${rest}) * ${w.value} + ${dot(applied(tensors[k], now.grad), w.grad)}`,
    }
  })
  const solve = elements.equations({
    ...{
      flow,
      carried: (sites) => sites.values(old),
      made: [{ at, rates: sources }],
      solver: solvers.values.solverFor,
    },
    terms: [...terms, ...elements.inletTerms(flow, outer.values(c))],
  })

  // The paper's case II, in which the dispersion follows the solution, needs closer solves than its case I.
  const state = [...at.values(old), ...at.of(extrapolated).grad]
  const isCaseTwo = symbolsIn(sum(tensors.flat(2))).some((one) => state.includes(one))
  const spreadEvenness = evenness(tensors.map((tensor) => tensor[0][0]))
  const longestStep = elements.explicitLimit(flow, true)
  const increments = c.map(({ values }) => new Float64Array(values.length))
  let [stageLength, factoredFor] = [1, NaN]
  const scheme: Scheme = {
    ...{ solution: elements.solution(flow), stride: 1 },
    beginStage(length) {
      ;[stageLength, factoredFor] = [length, NaN]
      history.forget()
      for (const rates of increments) rates.fill(0)
    },
    prepare(time) {
      if (history.isEmpty) findPressure(time)
      return longestStep()
    },
    advance(time, step) {
      elements.beginStep(time, step)
      history.write(extrapolated.values, pressureBetween === 'held' ? undefined : time + step)
      if (!(Math.abs(Math.log(step / factoredFor)) <= Math.log(STEP_DRIFT))) {
        solvers.values.thaw()
        factoredFor = step
      }
      const share = isCaseTwo ? step / stageLength / 4 : spreadEvenness() / 16
      solvers.values.reduction = reduction(share / (1 + share))
      c.forEach(({ values }, k) => increments[k].forEach((rate, node) => (values[node] += step * rate)))
      if (!solve(time, step)) return false
      c.forEach(({ values }, k) =>
        values.forEach((value, node) => (increments[k][node] = (value - old[k].values[node]) / step)),
      )
      elements.keepAsOld()
      if (history.isDueAfterStep(time + step)) findPressure(time + step)
      return true
    },
  }
  return { ...scheme, elements, flow, solvers }
}
