import { dot, ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { GridMesh } from '../../mesh/tensor-meshes.ts'
import type { ElementSites } from '../forms/element-sites.ts'
import { samples } from '../forms/gauges.ts'
import { applied, type Vector } from '../forms/tensors.ts'
import { Watch } from '../forms/watch.ts'
import { convolution } from './bramble-schatz.ts'
import { mixedFlow } from './darcy.ts'
import { carrier, Feet } from './feet.ts'
import { NodalElements } from './nodal-elements.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { SlowField } from './slow-field.ts'

export interface MmocOptions {
  /** The index of the mixed elements. */
  readonly degree?: 0 | 1
  readonly filter?: 'on' | 'off'
  readonly pressureEvery?: number
}

/**
 * The modified method of characteristics with bilinear elements, in a mixed velocity that a convolution makes
 * twice as high in order (Cheng, Ren and Xi). Flow and transport share one grid of equal rectangles.
 */
export function mmoc(
  problem: TransportProblem<GridMesh>,
  { degree = 0, filter = 'on', pressureEvery = 1 }: MmocOptions = {},
) {
  const { components, mesh } = problem
  const elements = new NodalElements(problem, 1, 2 * degree + 3)
  const { inside: at, c, old } = elements
  const flow = mixedFlow(elements, degree)
  const carried = carrier(elements, flow, 2 * degree + 2)
  const parts = [carried.x, carried.z].map(({ values }) => ({
    values,
    history: new SlowField(pressureEvery, values.length),
  }))
  const convolve = filter === 'on' ? convolution(mesh, degree, carried.count) : undefined
  const velocity = (sites: ElementSites): Vector => [
    sites.of(carried.x).value,
    ZERO,
    sites.of(carried.z).value,
  ]
  const flowInputs = new Watch(carried.sampled.inputs)

  function findFlow(time: number): void {
    elements.setTime(time)
    flow.solve()
    if (flowInputs.hasChanged())
      carried.sampled.read().forEach((values, part) => convolve?.(values, part === 0 ? 0 : 1))
    parts.forEach(({ history }, part) => history.record(time, carried.sampled.values[part]))
  }

  const feet = components.map((_, k) => new Feet(elements, carried, k, 1))
  const atFeet = feet.map(({ trails: [trail] }, k) => samples(trail.at, [trail.values(old)[k]]))
  // Liquid that entered during the step has reacted for only a part of it.
  const sources = feet.map(
    ({ arrival, trails: [trail] }, k) =>
      f`${arrival.variable(trail.shares)} * ${components[k].source(arrival, arrival.values(c))}`,
  )
  const terms = components.flatMap((component, k) => {
    const [now, z, { arrival }] = [at.of(c[k]), at.test(c[k]), feet[k]]
    const spreading = dot(applied(component.dispersion(at, velocity(at), at.values(old)), now.grad), z.grad)
    const brought = f`${component.capacity(arrival)} * ${arrival.variable(atFeet[k].values[0])} / ${arrival.step}`
    return [
      {
        at,
        integrand: f`(${component.capacity(at)} * ${now.value} / ${at.step} + ${elements.dilution(at, k, now.value)}) * ${z.value} + ${spreading}`,
      },
      { at: arrival, integrand: f`-(${brought} + ${sources[k]}) * ${arrival.test(c[k]).value}` },
    ]
  })
  const solve = elements.equations({
    ...{ flow, terms, carried: (sites) => elements.midway(sites) },
    made: feet.map(({ arrival }, k) => ({
      at: arrival,
      rates: sources.map((rate, other) => (other === k ? rate : ZERO)),
    })),
  })

  function extrapolateTo(time: number): void {
    for (const { history, values } of parts) history.write(values, time)
    for (const one of feet) one.refresh()
  }
  const scheme: Scheme = {
    ...{ solution: elements.solution(flow), stride: 2 },
    beginStage: () => parts.forEach(({ history }) => history.forget()),
    prepare(time) {
      if (parts[0].history.isEmpty) findFlow(time)
      extrapolateTo(time)
      return Math.min(...feet.map((one) => one.longestStep()))
    },
    advance(time, step) {
      elements.beginStep(time, step)
      extrapolateTo(time + step)
      for (const one of feet) one.find(time + step, [step])
      for (const values of atFeet) values.read()
      if (!solve(time, step)) return false
      // The first pressure step is a short one, since nothing is extrapolated over it.
      const { history } = parts[0]
      if (history.isDueAfterStep(time + step) || !history.hasTrend) findFlow(time + step)
      return true
    },
  }
  return { ...scheme, elements, flow, velocity }
}
