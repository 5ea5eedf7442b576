import { ZERO, type Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import { patternOf } from '../../linear/pattern.ts'
import { upTo } from '../../maths/indices.ts'
import { applied, meanTensor, type Tensor } from '../../maths/small-tensors.ts'
import { scalarProduct, totalOf } from '../../maths/sums.ts'
import type { CoefficientSource } from '../cells/cell-library.ts'
import { slowPlace, type Coefficients } from '../cells/medium.ts'
import { interpolation, type Points } from '../lattice/interpolation.ts'
import { Matrix } from '../lattice/matrix.ts'
import { Sampler } from '../lattice/sampler.ts'
import { addScaled, inner, spread, valueAt } from '../lattice/values.ts'
import { EXCHANGE, remembered, type Domain, type Instant, type Semidiscrete } from './semidiscrete.ts'
import { Simplices, type Face, type SimplexOptions } from './simplices.ts'

/** Abdulle and Huber's α. */
export const PENALTY = 10

/** An exchange is its weights times the unknowns, plus its weights times the values held on the boundary. */
interface Operator {
  readonly stiffness: Matrix
  /** Turns held values into a load. */
  readonly lifting: Matrix
  readonly ofState: Float64Array[]
  readonly ofHeld: Float64Array[]
}

/**
 * Linear functions that jump between simplices, with one cell problem in each: incomplete interior penalty for
 * diffusion and upwinding for b·∇u (Abdulle and Huber, equations 16 and 17). Boundary values are imposed weakly.
 */
export class DiscontinuousSystem implements Semidiscrete {
  readonly mesh: Simplices
  readonly dimension: number
  readonly mass: Matrix
  readonly held = []
  readonly heldExchanges = []
  readonly isNonlinear = false
  /** The last that were used. */
  coefficients: Coefficients
  private readonly arena: Arena
  private readonly domain: Domain
  private readonly local: number
  private readonly operatorAt
  private readonly sourceAt
  private readonly heldAt

  constructor(arena: Arena, domain: Domain, source: CoefficientSource, options: SimplexOptions = {}) {
    const mesh = (this.mesh = new Simplices(domain, options))
    const local = (this.local = mesh.space.local)
    const [from, to]: number[][] = [[], []]
    const pairs = [
      ...mesh.elements.map((_, element) => [element, element]),
      ...mesh.faces.map(({ sides }) => [sides[0].element, sides[sides.length - 1].element]),
    ]
    for (const [a, b] of pairs) {
      for (let at = 0; at < local ** 2; at++) {
        from.push(a * local + (at % local))
        to.push(b * local + Math.floor(at / local))
      }
    }
    this.arena = arena
    this.dimension = domain.size.length
    this.domain = domain
    this.mass = new Matrix(patternOf(mesh.elements.length * local, [{ from, to }]))
    mesh.elements.forEach(({ volume }, element) => {
      for (let at = 0; at < local ** 2; at++) {
        const [i, j] = [at % local, Math.floor(at / local)]
        this.mass.add(
          element * local + i,
          element * local + j,
          (volume * (i === j ? 2 : 1)) / (local * (local + 1)),
        )
      }
    })
    const field = source(mesh.pointsOf('centre').points)
    this.coefficients = field.at(0)
    this.operatorAt = remembered(field.variables, (time) => this.operator(field.at(time)))
    this.sourceAt = this.loadOf(domain.source)
    const corners = mesh.space.axes.map((axis) =>
      Float64Array.from(mesh.elements.flatMap((one) => one.corners.map((corner) => corner[axis]))),
    )
    const sides = new Sampler(
      arena,
      corners[0].length,
      domain.sides.map((formula) => formula ?? ZERO),
    ).set(slowPlace(corners))
    const owners = new Int8Array(corners[0].length)
    for (const face of mesh.faces.filter((one) => domain.sides[sideOf(one)]))
      for (const corner of face.sides[0].corners)
        owners[face.sides[0].element * local + corner] = sideOf(face)
    this.heldAt = remembered(sides.variables, (t) => {
      const values = sides.set({ t }).values()
      return Float64Array.from(owners, (side, at) => (domain.sides[side] ? valueAt(values[side], at) : 0))
    })
  }

  initial(): Float64Array {
    const u = new Float64Array(this.mass.pattern.rows)
    const load = this.loadOf(this.domain.initial)(0, u)
    // The inverse of a simplex's mass matrix is (d + 1) ((d + 2) I − 1) / |K|.
    return load.map((own, at) => {
      const [element, { local }] = [Math.floor(at / this.local), this]
      const sum = inner(load.subarray(element * local, (element + 1) * local), 1)
      return (local * ((local + 1) * own - sum)) / this.mesh.elements[element].volume
    })
  }

  hold(): void {
    // Nothing is held strongly.
  }

  at(time: number, state: Float64Array): Instant {
    const { stiffness, lifting, ofState, ofHeld } = this.operatorAt(time, state)
    const [source, held] = [this.sourceAt(time, state), this.heldAt(time, state)]
    return {
      stiffness,
      load: addScaled(lifting.times(held), 1, source),
      exchanges: (u) =>
        Float64Array.from(ofState, (weights, at) =>
          at === EXCHANGE.source ? inner(source, 1) : inner(weights, u) + inner(ofHeld[at], held),
        ),
    }
  }

  brickMeans(u: Float64Array): Float64Array[] {
    const { space, elements } = this.mesh
    const each = (weight: (element: number, corner: number) => number) =>
      space.brickMeans(
        Float64Array.from(elements, ({ slopes }, element) =>
          slopes.reduce((sum, _, k) => sum + weight(element, k) * u[element * this.local + k], 0),
        ),
      )
    return [
      each(() => 1 / this.local),
      ...space.axes.map((axis) => each((element, k) => elements[element].slopes[k][axis])),
    ]
  }

  probe(points: Points): (u: Float64Array) => Float64Array {
    const { space } = this.mesh
    return interpolation(space, points, undefined, Int32Array.from(space.unknowns.keys()))
  }

  private loadOf(formula: Expr): (time: number, u: Float64Array) => Float64Array {
    const { local, mesh } = this
    const { points, rule } = mesh.pointsOf('fine')
    const sampler = new Sampler(this.arena, points[0].length, [formula]).set(slowPlace(points))
    return remembered(sampler.variables, (t) => {
      const values = spread(sampler.set({ t }).values()[0], points[0].length)
      const load = new Float64Array(mesh.elements.length * local)
      values.forEach((value, point) => {
        const [element, { at, weight }] = [Math.floor(point / rule.length), rule[point % rule.length]]
        for (let k = 0; k < local; k++)
          load[element * local + k] += mesh.elements[element].volume * weight * value * at[k]
      })
      return load
    })
  }

  private operator(given: Coefficients): Operator {
    const { local, mesh, mass } = this
    const weights = () =>
      upTo(EXCHANGE.firstSide + this.domain.sides.length).map(() => new Float64Array(mass.pattern.rows))
    const operator = {
      stiffness: new Matrix(mass.pattern),
      lifting: new Matrix(mass.pattern),
      ofState: weights(),
      ofHeld: weights(),
    }
    const cells = mesh.elements.map((_, element) => ({
      a: given.a.map((row) => row.map((part) => valueAt(part, element))),
      b: given.b.map((part) => valueAt(part, element)),
    }))
    this.coefficients = given
    mesh.elements.forEach(({ slopes, volume }, element) => {
      const { a, b } = cells[element]
      slopes.forEach((trial, j) => {
        const [flux, carried] = [applied(a, trial), scalarProduct(b, trial) / local]
        slopes.forEach((test, i) =>
          operator.stiffness.add(
            element * local + i,
            element * local + j,
            volume * (scalarProduct(flux, test) + carried),
          ),
        )
      })
    })
    for (const face of mesh.faces)
      this.addFace(
        operator,
        face,
        face.sides.map(({ element }) => cells[element]),
      )
    return operator
  }

  private addFace(
    { stiffness, lifting, ofState, ofHeld }: Operator,
    face: Face,
    cells: { a: Tensor; b: number[] }[],
  ): void {
    const { local } = this
    const { sides, normal, area } = face
    const d = local - 1
    const rows = sides.map(({ element, corners }) => corners.map((corner) => element * local + corner))
    const speeds = cells.map(({ b }) => scalarProduct(b, normal))
    const speed = totalOf(speeds) / sides.length
    const side = sideOf(face)
    const isOpen = side < 0 || this.domain.sides[side] !== undefined
    // What the flow brings: in or out on the boundary, and by its change from one simplex to the next.
    rows.forEach((own, at) => {
      const leaving = side < 0 ? (1 - 2 * at) * (speeds[at] - speed) : speed
      const weights = (side >= 0 && isOpen && speed < 0 ? ofHeld : ofState)[EXCHANGE.flow]
      for (const row of own) weights[row] -= (leaving * area) / d
    })
    if (!isOpen) return

    // The height, not the width, so that stretched simplices are held together too.
    const penalty = (PENALTY * Math.hypot(...meanTensor(cells.map(({ a }) => a)).flat())) / face.height
    rows.forEach((tests, at) => {
      const sign = 1 - 2 * at
      const tie = penalty + Math.max(0, -sign * speed)
      tests.forEach((test, i) => {
        sides.forEach(({ element }, other) => {
          this.mesh.elements[element].slopes.forEach((slope, j) => {
            const flux = (scalarProduct(applied(cells[other].a, slope), normal) * area) / d / sides.length
            stiffness.add(test, element * local + j, -sign * flux)
            if (side >= 0) ofState[EXCHANGE.firstSide + side][element * local + j] += flux
          })
          rows[other].forEach((trial, j) => {
            const entry = (tie * area * (i === j ? 2 : 1)) / (d * (d + 1))
            stiffness.add(test, trial, other === at ? entry : -entry)
            if (side >= 0) lifting.add(test, trial, entry)
          })
        })
        if (side < 0) return
        ofState[EXCHANGE.firstSide + side][test] -= (penalty * area) / d
        ofHeld[EXCHANGE.firstSide + side][test] += (penalty * area) / d
      })
    })
  }
}

/** The side of the domain that a face lies on, or -1. */
function sideOf({ sides, normal }: Face): number {
  const axis = normal.findIndex((part) => Math.abs(part) > 0.99)
  return sides.length > 1 ? -1 : 2 * axis + Number(normal[axis] > 0)
}
