import { dot, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { cellAcross, type GridMesh } from '../../mesh/tensor-meshes.ts'
import { Field, type ElementSites, type Jet, type Space } from '../forms/element-sites.ts'
import { tensorShapes } from '../forms/spaces.ts'
import { NO_VECTOR, vector, type Vector } from '../forms/tensors.ts'
import { WeakProblem } from '../forms/weak-problem.ts'
import { darcyFlow } from './darcy.ts'
import type { Elements } from './elements.ts'
import { solverOf } from './solver-choice.ts'

/** The x and z parts of a vector. */
export type Pair = readonly [Field, Field]

export const vectorOf = ([x, z]: Pair, jetOf: (field: Field) => Jet): Vector => [
  jetOf(x).value,
  ZERO,
  jetOf(z).value,
]
export const divergenceOf = ([x, z]: Pair, jetOf: (field: Field) => Jet): Expr =>
  f`${jetOf(x).grad[0]} + ${jetOf(z).grad[2]}`

/** One side of every rectangle, and what lies across it. */
export class Side {
  readonly at: ElementSites
  readonly normal: Vector
  /** Whether the normal points along an axis, so that the cell is the edge's "−" side. */
  readonly isForward: boolean
  /** One on the boundary, and zero inside. */
  readonly isOuter: Expr
  private readonly beyond: Space
  private readonly twins = new Map<Field, Field>()

  constructor(mesh: GridMesh, at: ElementSites, side: number, degree: number) {
    const perCell = (degree + 1) ** 2
    this.at = at
    this.normal = vector(
      (axis) =>
        [
          [0, 1, 0, -1],
          [0, 0, 0, 0],
          [-1, 0, 1, 0],
        ][axis][side],
    )
    this.isForward = side === 1 || side === 2
    const others = Int32Array.from(mesh.measures.keys(), (cell) => cellAcross(mesh, cell, side))
    this.isOuter = at.cell(Float64Array.from(others, (other) => Number(other < 0)))
    const unknowns = new Int32Array(mesh.count * perCell).map((_, slot) => {
      const other = others[Math.floor(slot / perCell)]
      return other < 0 ? slot : other * perCell + (slot % perCell)
    })
    this.beyond = {
      ...{ size: unknowns.length, perCell, unknowns },
      shapes(sites) {
        const [a, b] = sites.local
        const mirrored =
          side % 2 === 1
            ? tensorShapes(degree, f`${side === 1 ? 0 : 1}`, b)
            : tensorShapes(degree, a, f`${side === 2 ? 0 : 1}`)
        return mirrored.map((value) => ({ value: sites === at ? value : ZERO, grad: NO_VECTOR }))
      },
    }
  }

  /** The field as the cell across the side has it. */
  across(field: Field): Field {
    const twin = this.twins.get(field) ?? new Field(this.at.context, this.beyond, field.values)
    this.twins.set(field, twin)
    return twin
  }

  /** The normal part of a vector's trace, which is taken from the "−" side. */
  normalTrace(parts: Pair): Expr {
    return dot(
      vectorOf(parts, (part) => this.at.of(this.isForward ? part : this.across(part))),
      this.normal,
    )
  }

  /** A scalar's trace, from the "+" side. On the boundary it is `given` if `isGiven`, and the cell's own if not. */
  trace(field: Field, isGiven: Expr, given: Expr): Expr {
    const own = f`if(${isGiven} > 0, ${given}, ${this.at.of(field).value})`
    return this.isForward ? f`if(${this.isOuter} > 0, ${own}, ${this.at.of(this.across(field)).value})` : own
  }
}

/** The width of a cell, across the face that a site is on. */
export const widthAt = ({ measures, faces }: GridMesh, at: ElementSites): Expr =>
  f`${at.cell(measures)} / ${at.face(faces.measures)}`

/** Darcy's law with the same traces. The velocity is eliminated cell by cell, which leaves the pressure. */
export function ldgFlow(elements: Elements<GridMesh>, sides: readonly Side[]) {
  const { context, inside, problem, openings, c, mesh } = elements
  const [x, z, p] = [0, 1, 2].map(() => new Field(context, c[0].space))
  const u = [x, z] as const
  const velocity = (at: ElementSites) => vectorOf(u, (part) => at.of(part))
  /** Without this penalty a cell with a given pressure on its "−" edge would have a mode that nothing decides. */
  function leak(at: ElementSites): Expr {
    const resistance = dot(
      problem.resistance(
        at,
        c.map(() => ZERO),
      ),
      vector((axis) => f`${at.normal[axis]}^2`),
    )
    return f`(${at.of(p).value} - ${openings.rim(at).pressure}) / (${resistance} * ${widthAt(mesh, at)})`
  }
  const flow = darcyFlow(elements, ({ drag, supply }) => {
    const tests = (at: ElementSites) => vectorOf(u, (part) => at.test(part))
    const law = f`${dot(drag(inside, velocity(inside)), tests(inside))} - ${inside.of(p).value} * ${divergenceOf(u, (part) => inside.test(part))}`
    const balance = f`-${dot(velocity(inside), inside.test(p).grad)} - ${supply(inside)} * ${inside.test(p).value}`
    const onSides = sides.map((side) => {
      const { at, normal, isForward, isOuter } = side
      const [rim, v] = [openings.rim(at), at.test(p).value]
      // A cell's flow through its forward edges enters its neighbours' balances too.
      const shared = isForward ? f`${side.normalTrace(u)} * (${v} - ${at.test(side.across(p)).value})` : 0
      const passing = f`if(${isOuter} > 0, ${elements.outflow({ velocity, leak }, at)} * ${v}, ${shared})`
      return {
        at,
        integrand: f`${side.trace(p, rim.isPressure, rim.pressure)} * ${dot(tests(at), normal)} + ${passing}`,
      }
    })
    const neighbours = sides.flatMap((side) => (side.isForward ? [side.across(p)] : []))
    const equations = new WeakProblem({
      own: u,
      shared: { fields: [p, ...neighbours], solver: solverOf(problem) },
      terms: [{ at: inside, integrand: f`${law} + ${balance}` }, ...onSides],
    })
    return { equations, velocity, leak, pinned: p, pressure: (at) => at.of(p).value }
  })
  const through = (side: Side) =>
    problem.velocity ? dot(flow.velocity(side.at), side.normal) : side.normalTrace(u)
  /** `through` is u·n on a side inside the domain. */
  return { flow, through }
}
