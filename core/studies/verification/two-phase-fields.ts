import { partialDerivative } from '../../formula/derivative.ts'
import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { Arena } from '../../kernels/arena.ts'
import { pointwise } from '../../kernels/pointwise.ts'
import { highestOf } from '../../maths/extremes.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import type { Quadrature } from '../../schemes/elements/quadrature.ts'
import type { Condition, Fluids, Leak, TwoPhaseProblem } from '../../schemes/fractional-flow/problem.ts'
import type { Scheme } from '../../schemes/fractional-flow/scheme.ts'

const POROSITY = 0.3

/** The curves of Chen and Ewing's experiment, with γ = Θ = 0.5 and residual saturations of 0.1. */
export const FLUIDS: Fluids = {
  capillaryPressure: (s) => f`0.5 * (1 / ${s} - 1)`,
  saturationAt: (pc) => 1 / (1 + 2 * pc),
  waterMobility: (s) => f`max(${s} - 0.1, 0)`,
  airMobility: (s) => f`max(0.9 - ${s}, 0) / 0.8`,
  ...{ waterDensity: 10, airDensity: 1, airCompressibility: 1, gravity: 0.1 },
}

/** p_a − p in closed form: p_c(0.9), and the integral of −2 (s − 0.1) / ((4.1 − s) s²) from there. */
function exactExcess(s: Expr): Expr {
  const primitive = (x: Expr | number) => f`-0.2 / 4.1 / ${x} - 8 / 4.1^2 * log(${x} / (4.1 - ${x}))`
  return f`0.5 / 9 + ${primitive(s)} - ${primitive(0.9)}`
}

/** Smooth fields, with the velocities of each phase's own Darcy law and the sources of its own balance. */
export function exactFields(fluids: Fluids, { x, z, t }: Record<'x' | 'z' | 't', Expr>) {
  const s = f`0.5 + 0.2 * exp(-${t}) * cos(${Math.PI / 4} * ${x}) * cos(${Math.PI} * ${z})`
  const p = f`0.5 + 0.2 * exp(-${t}) * sin(${Math.PI / 4} * ${x}) * cos(${Math.PI / 2} * ${z})`
  const [dx, dz, dt] = [x, z, t].map(partialDerivative)
  function phase(pressure: Expr, mobility: Expr, density: Expr, share: Expr) {
    const [ux, uz] = [
      f`-${mobility} * ${dx(pressure)}`,
      f`-${mobility} * (${dz(pressure)} + ${density} * ${fluids.gravity})`,
    ]
    const outflow = f`${dx(f`${density} * ${ux}`)} + ${dz(f`${density} * ${uz}`)}`
    return [ux, uz, f`${dt(f`${POROSITY} * ${density} * ${share}`)} + ${outflow}`]
  }
  const air = f`${p} + ${exactExcess(s)}`
  const water = f`${air} - ${fluids.capillaryPressure(s)}`
  const airDensity = f`${fluids.airDensity} * (1 + ${fluids.airCompressibility} * ${p})`
  const [waterX, waterZ, waterSource] = phase(water, fluids.waterMobility(s), f`${fluids.waterDensity}`, s)
  const [airX, airZ, airSource] = phase(air, fluids.airMobility(s), airDensity, f`1 - ${s}`)
  return { s, p, air, water, waterX, waterZ, waterSource, airX, airZ, airSource }
}

type Field = keyof ReturnType<typeof exactFields>

/** The problem whose solution those fields are, with the given type of condition on each named side. */
export function manufactured(
  mesh: ElementMesh,
  fluids: Fluids,
  sides: Record<string, 'pressures' | 'fluxes' | 'vented' | 'surface'>,
) {
  const arena = new Arena()
  const [one, cells] = [1, mesh.count].map((count) =>
    pointwise(arena, count, ['x', 'z', 't'], (at) => exactFields(fluids, at)),
  )
  cells.x.set(mesh.centres.filter((_, at) => at % 3 === 0))
  cells.z.set(mesh.centres.filter((_, at) => at % 3 === 2))
  const exact = (name: Field) => (at: Point, time: number) => {
    ;[one.x[0], one.z[0], one.t[0]] = [at[0], at[2], time]
    one.update()
    return one[name][0]
  }
  const patches = Object.entries(sides).map(([side, type]) => {
    const faces = mesh.faceGroups.get(side) ?? []
    const [nx, , nz] = pointAt(mesh.faces.normals, faces[0])
    const leak = (phase: 'water' | 'air', leakance: number): Leak => ({
      leakance,
      flux: (at, time) =>
        nx * exact(`${phase}X`)(at, time) + nz * one[`${phase}Z`][0] - leakance * one[phase][0],
    })
    const conditions: Record<typeof type, Condition> = {
      pressures: { type: 'pressures', air: exact('air'), water: exact('water') },
      fluxes: { type: 'fluxes', air: leak('air', 0.3), water: leak('water', 0.5) },
      vented: { type: 'fluxes', air: leak('air', 0.3), water: leak('water', 0) },
      surface: { type: 'surface', air: exact('air'), water: leak('water', 0) },
    }
    return { faces, condition: conditions[type] }
  })
  const problem: TwoPhaseProblem = {
    ...uniformOre(mesh),
    ...{ fluids, patches },
    initial: { saturation: (at) => exact('s')(at, 0), airPressure: (at) => exact('air')(at, 0) },
    sources(time) {
      cells.t.fill(time)
      cells.update()
      return { water: cells.waterSource, air: cells.airSource }
    },
  }
  return { problem, exact }
}

export const uniformOre = (mesh: ElementMesh) => ({
  mesh,
  porosity: new Float64Array(mesh.count).fill(POROSITY),
  permeability: new Float64Array(mesh.count).fill(1),
  linearSolver: 'direct' as const,
})

/** Equal steps, as a study of orders needs. */
export function march<Kind extends Scheme>(scheme: Kind, end: number, steps: number): Kind {
  for (let step = 1; step <= steps; step++) {
    if (!scheme.attempt((end * step) / steps, end / steps)) throw new Error(`Step ${step} failed.`)
    scheme.accept()
  }
  return scheme
}

/** The L2 and maximum norms, over the Gauss points. */
export function norms(
  { weights, positions, cells }: Quadrature,
  error: (at: Point, point: number, cell: number) => number,
) {
  const errors = weights.map((_, point) => Math.abs(error(pointAt(positions, point), point, cells[point])))
  return {
    l2: Math.sqrt(errors.reduce((total, one, point) => total + weights[point] * one ** 2, 0)),
    max: highestOf(errors),
  }
}
