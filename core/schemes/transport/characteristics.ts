import { dot, ZERO } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { GridMesh } from '../../mesh/tensor-meshes.ts'
import { Field } from '../forms/element-sites.ts'
import { greatest, samples } from '../forms/gauges.ts'
import { atTime } from '../forms/sites.ts'
import { applied, length, times, vector } from '../forms/tensors.ts'
import { mixedFlow } from './darcy.ts'
import { carrier, Feet } from './feet.ts'
import { NodalElements } from './nodal-elements.ts'
import { stiffness, type TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]

/** The velocity of a component at the nodes, as the mean of the cells round each. Its gradient is ∇v. */
function nodalVelocity({ context, space, mesh }: NodalElements<GridMesh>, { paths }: Feet) {
  const [x, z] = [new Field(context, space), new Field(context, space)]
  const counts = new Float64Array(space.size)
  for (const node of space.unknowns) counts[node]++
  function update(): void {
    x.values.fill(0)
    z.values.fill(0)
    for (let slot = 0; slot < 4 * mesh.count; slot++) {
      const node = space.unknowns[slot]
      paths.start(slot >> 2, CORNERS[slot % 4][0], CORNERS[slot % 4][1])
      x.values[node] += paths.vx / counts[node]
      z.values[node] += paths.vz / counts[node]
    }
  }
  return { x, z, update }
}

/**
 * Characteristic elements of second order in time (Hou and Liang 2019): dispersion is averaged between the two ends
 * of a path, and the source is extrapolated along it. The paper has one dimension. In two, its factor 1 + Δt u_x
 * becomes I + Δt ∇v, and its term in u_xx becomes one in ∇ div u, which is zero in an incompressible liquid.
 */
export function characteristics(problem: TransportProblem<GridMesh>) {
  const { components } = problem
  const elements = new NodalElements(problem, 1, 3)
  const { inside: at, c, old, context, space } = elements
  const flow = mixedFlow(elements, 0)
  const carried = carrier(elements, flow, 2)
  const older = c.map(() => new Field(context, space))
  /** Zero at the start of a stage. */
  const lastStep = context.arena.doubles(1)

  const parts = components.map((component, k) => {
    const feet = new Feet(elements, carried, k, 2)
    const [{ arrival }, [near, far]] = [feet, feet.trails]
    const v = nodalVelocity(elements, feet)
    // All that is taken at the feet is per unit of capacity.
    const [then, values] = [atTime(near.at, f`${near.at.time} - ${near.at.step}`), near.values(old)]
    const dispersed = applied(
      component.dispersion(then, flow.velocity(near.at), values),
      near.at.of(old[k]).grad,
    )
    const earlier = atTime(far.at, f`${far.at.time} - ${far.at.step} - ${far.at.shared(lastStep)}`)
    const gauges = [
      samples(near.at, values),
      samples(
        near.at,
        components.map((one) => f`${one.source(then, values)} / ${one.capacity(then)}`),
      ),
      samples(
        near.at,
        times(f`if(${near.at.variable(near.shares)} < 1, 0, 1 / ${component.capacity(then)})`, dispersed),
      ),
      samples(far.at, [f`${component.source(earlier, far.values(older))} / ${component.capacity(earlier)}`]),
    ]
    const [brought, rates, flux, [oldRate]] = gauges.map((gauge) =>
      gauge.values.map((one) => arrival.variable(one)),
    )

    const [{ step }, capacity, share] = [arrival, component.capacity(arrival), arrival.variable(near.shares)]
    const extrapolated = f`${rates[k]} + (${rates[k]} - ${oldRate}) * ${step} / (2 * ${arrival.shared(lastStep)})`
    // Where there is no older foot, the source is averaged with that of a predicted value.
    const predicted = brought.map((value, other) => f`${value} + ${share} * ${step} * ${rates[other]}`)
    const averaged = f`${share} * (${rates[k]} + ${component.source(arrival, predicted)} / ${capacity}) / 2`
    const hasOlder = f`if(${arrival.variable(far.shares)} < 1, 0, ${arrival.shared(lastStep)})`
    const source = f`${capacity} * if(${hasOlder} > 0, ${extrapolated}, ${averaged})`
    const stretched = vector((axis) =>
      axis === 1 ? 0 : f`${flux[axis]} + ${step} * ${dot(arrival.of(axis === 0 ? v.x : v.z).grad, flux)}`,
    )

    const [now, w, u] = [at.of(c[k]), at.test(c[k]), flow.velocity(at)]
    const spreading = dot(applied(component.dispersion(at, u, at.values(old)), now.grad), w.grad)
    const load = f`(${capacity} * ${brought[k]} / ${step} + ${source}) * ${arrival.test(c[k]).value}`
    const terms = [
      {
        at,
        integrand: f`(${component.capacity(at)} * ${now.value} / ${at.step} + ${elements.dilution(at, k, now.value)}) * ${w.value} + ${spreading} / 2`,
      },
      { at: arrival, integrand: f`${capacity} * ${dot(stretched, arrival.test(c[k]).grad)} / 2 - ${load}` },
    ]
    const made = { at: arrival, rates: components.map((_, other) => (other === k ? source : ZERO)) }
    // The explicit source must be resolved, and Δt ∇v must stay small beside I.
    const pace = f`2 * ${stiffness(problem, at, at.values(c), k)} / ${component.capacity(at)} + ${length(at.of(v.x).grad)} + ${length(at.of(v.z).grad)}`
    return { feet, v, gauges, terms, made, pace }
  })

  const equations = elements.equations({
    ...{ flow, carried: (sites) => elements.midway(sites) },
    ...{ terms: parts.flatMap(({ terms }) => terms), made: parts.map(({ made }) => made) },
  })
  const fastest = greatest(
    at,
    parts.map(({ pace }) => pace),
  )
  function takeVelocity(): void {
    const [x, z] = carried.sampled.read()
    carried.x.values.set(x)
    carried.z.values.set(z)
    for (const { feet, v } of parts) if (feet.refresh()) v.update()
  }
  const scheme: Scheme = elements.scheme(flow, {
    stride: 4,
    longestStep() {
      takeVelocity()
      return Math.min(1 / fastest(), ...parts.map(({ feet }) => feet.longestStep()))
    },
    solve(time, step) {
      takeVelocity()
      for (const { feet, gauges } of parts) {
        feet.find(time + step, [step, step + lastStep[0]])
        for (const gauge of gauges) gauge.read()
      }
      if (!equations(time, step)) return false
      older.forEach(({ values }, k) => values.set(old[k].values))
      lastStep[0] = step
      return true
    },
  })
  return { ...scheme, beginStage: () => void lastStep.fill(0), elements }
}
