import { dot } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { cellAcross, type GridMesh } from '../../mesh/tensor-meshes.ts'
import { Field } from '../forms/element-sites.ts'
import { greatest, integrals } from '../forms/gauges.ts'
import { tensorProducts } from '../forms/spaces.ts'
import { applied, plus, times } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { Elements, type Flow } from './elements.ts'
import { divergenceOf, ldgFlow, Side, vectorOf, widthAt, type Pair } from './ldg-flow.ts'
import { stiffness, type TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'

export interface LdgOptions {
  readonly degree?: 1 | 2 | 3
  /** Lax-Friedrichs with α = |u·n|, or with α = 0 as in the paper's experiments. */
  readonly convection?: 'upwind' | 'central'
}

/** By degree: the largest eigenvalue of the second derivative on cells of unit width. */
const EIGENVALUES = { 1: 36, 2: 148.3, 3: 438.9 }
/** How far along the negative real axis the Runge-Kutta method is stable. */
const STABLE_REACH = 2.51
/** A value held on the boundary raises that eigenvalue by less than this. */
const FIXED_FACTOR = 1.5
/** Shu and Osher's stages: the time, the share of the old values in the result, and the weight in the step. */
const STAGES = [
  { at: 0, kept: 0, weight: 1 / 6 },
  { at: 1, kept: 3 / 4, weight: 1 / 6 },
  { at: 1 / 2, kept: 1 / 3, weight: 2 / 3 },
]

function stableStep(elements: Elements<GridMesh>, flow: Flow, degree: 1 | 2 | 3): () => number {
  const { inside: at, mesh, problem, c } = elements
  // A cell's fluxes act on its neighbours, so the narrowest of them and the one that holds least decide.
  const least = (valueIn: (cell: number) => number) =>
    at.cell(
      mesh.measures.map((_, cell) =>
        Math.min(
          valueIn(cell),
          ...[0, 1, 2, 3]
            .map((side) => cellAcross(mesh, cell, side))
            .filter((other) => other >= 0)
            .map(valueIn),
        ),
      ),
    )
  const [dx, dz] = [0, 1].map((side) => least((cell) => mesh.faces.measures[mesh.cellFaces[4 * cell + side]]))
  const held = integrals(
    at,
    problem.components.map((one) => one.capacity(at)),
    mesh.count,
  ).read()
  const [u, values] = [flow.velocity(at), at.values(c)]
  const rates = problem.components.map((component, k) => {
    const d = component.dispersion(at, u, values)
    const spreading = f`${d[0][0]} / ${dx}^2 + ${d[2][2]} / ${dz}^2 + 2 * abs(${d[0][2]}) / (${dx} * ${dz})`
    const carrying = f`${2 * degree + 2} * (abs(${u[0]}) / ${dx} + abs(${u[2]}) / ${dz})`
    const losing = f`${stiffness(problem, at, values, k)} + ${elements.openings.wells(at).production}`
    return f`(${EIGENVALUES[degree] / STABLE_REACH} * ${spreading} + ${carrying} + ${losing}) / ${least((cell) => held[k][cell] / mesh.measures[cell])}`
  })
  const fastest = greatest(at, rates)
  const hasFixed = () =>
    problem.conditions().patches.some(({ carried }) => carried.some(({ isFixed }) => isFixed))
  return () => 1 / fastest() / (hasFixed() ? FIXED_FACTOR : 1)
}

/**
 * Local discontinuous Galerkin for flow and transport, by third-order Runge-Kutta (Guo, Yu and Yang). Convection
 * takes the flow's own trace of u·n in place of the mean of two, which keeps a uniform value uniform.
 */
export function ldg(
  problem: TransportProblem<GridMesh>,
  { degree = 1, convection = 'upwind' }: LdgOptions = {},
) {
  const { mesh, components } = problem
  const space = tensorProducts(mesh, degree)
  const elements = new Elements(problem, space, 2 * degree + 3)
  const { inside, c, old, context, openings } = elements
  elements.projectInitial(13)
  const sides = elements.sides.map((at, side) => new Side(mesh, at, side, degree))
  const { flow, through } = ldgFlow(elements, sides)
  const u = flow.velocity(inside)
  const sources = components.map((one) => one.source(inside, inside.values(c)))
  const pair = (): Pair => [new Field(context, space), new Field(context, space)]

  const parts = components.map((component, k) => {
    const [s, z, rate] = [pair(), pair(), new Field(context, space)]
    const [now, v] = [inside.of(c[k]).value, inside.test(rate)]
    const [of, test] = [(field: Field) => inside.of(field), (field: Field) => inside.test(field)]
    const gradient = [
      {
        at: inside,
        integrand: f`${dot(vectorOf(s, of), vectorOf(s, test))} - ${now} * ${divergenceOf(s, test)}`,
      },
      ...sides.map((side) => {
        const [{ at, normal }, rim] = [side, openings.rim(side.at)]
        return {
          at,
          integrand: f`${side.trace(c[k], rim.isFixed[k], rim.value[k])} * ${dot(
            vectorOf(s, (one) => at.test(one)),
            normal,
          )}`,
        }
      }),
    ]
    const dispersed = applied(component.dispersion(inside, u, inside.values(c)), vectorOf(s, of))
    const flux = [
      { at: inside, integrand: dot(plus(vectorOf(z, of), times(-1, dispersed)), vectorOf(z, test)) },
    ]

    const leaving = sides.map((side) => {
      const [{ at, normal }, rim] = [side, openings.rim(side.at)]
      const [own, other, passing] = [at.of(c[k]).value, at.of(side.across(c[k])).value, through(side)]
      const alpha = convection === 'upwind' ? f`abs(${passing})` : 0
      const inner = f`(${passing} * (${own} + ${other}) + ${alpha} * (${own} - ${other})) / 2 + ${side.normalTrace(z)}`
      const outflow = elements.outflow(flow, at)
      const spreading = dot(
        normal,
        applied(component.dispersion(at, flow.velocity(at), at.values(c)), normal),
      )
      const held = f`${dot(
        vectorOf(z, (one) => at.of(one)),
        normal,
      )} + ${spreading} / ${widthAt(mesh, at)} * (${own} - ${rim.value[k]})`
      const outer = f`${outflow} * if(${outflow} > 0, ${own}, ${rim.value[k]}) + ${rim.isFixed[k]} * ${held}`
      return f`if(${side.isOuter} > 0, ${outer}, ${inner})`
    })
    const { production, fed } = openings.wells(inside)
    const gain = f`${component.capacity(inside)} * ${inside.of(rate).value} + ${production} * ${now} - ${fed[k]} - ${sources[k]}`
    const balance = [
      {
        at: inside,
        integrand: f`${gain} * ${v.value} - ${dot(plus(times(now, u), vectorOf(z, of)), v.grad)}`,
      },
      ...sides.map(({ at }, side) => ({ at, integrand: f`${leaving[side]} * ${at.test(rate).value}` })),
    ]
    const solves = [
      new WeakProblem({ own: s, terms: gradient }),
      new WeakProblem({ own: z, terms: flux }),
      new WeakProblem({ own: [rate], terms: balance }),
    ]
    return { rate, leaving, solves }
  })

  const book = elements.books({
    leaving: mesh.twins
      ? []
      : sides.map(({ at }, side) => ({ at, fluxes: parts.map(({ leaving }) => leaving[side]) })),
    produced: inside.values(c),
    made: [{ at: inside, rates: sources }],
  })
  const advance: Scheme['advance'] = (time, step) => {
    elements.keepAsOld()
    for (const stage of STAGES) {
      elements.setTime(time + stage.at * step)
      flow.solve()
      for (const { solves } of parts) for (const one of solves) one.solve()
      book(time + stage.at * step, stage.weight, stage.at === 0)
      c.forEach(({ values }, k) => {
        const [before, rates] = [old[k].values, parts[k].rate.values]
        for (let at = 0; at < values.length; at++)
          values[at] = stage.kept * before[at] + (1 - stage.kept) * (values[at] + step * rates[at])
      })
    }
    return true
  }
  const scheme = elements.scheme(flow, {
    stride: 5,
    longestStep: stableStep(elements, flow, degree),
    solve: advance,
  })
  return { ...scheme, advance, elements, flow }
}
