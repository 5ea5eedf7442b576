import { sum, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Arena } from '../../kernels/arena.ts'
import { pointwise } from '../../kernels/pointwise.ts'
import type { Quadrature } from '../elements/quadrature.ts'
import { mixtureOf, phaseVelocities, slopeOf } from './mixture.ts'
import type { TwoPhaseProblem } from './problem.ts'

/** The saturation and its gradient, the global pressure, the total velocity, and the ore. */
const STATE = ['s', 'sx', 'sy', 'sz', 'p', 'ux', 'uy', 'uz', 'k', 'porosity'] as const

/** Of the pressure equation (2.9) of Chen and Ewing, in each cell, by backward Euler. */
export function pressureCoefficients(
  arena: Arena,
  { mesh, fluids, porosity, permeability }: TwoPhaseProblem,
) {
  const cells = pointwise(arena, mesh.count, [...STATE, 'step', 'waterSource', 'airSource'], (at) => {
    const mixture = mixtureOf(fluids, at.s, at.p, at.k)
    const { conductivity, weight, compressibility } = mixture
    const u = [at.ux, at.uy, at.uz]
    const { air } = phaseVelocities(mixture, u, [at.sx, at.sy, at.sz])
    // A |u|² + B·u and the first term of f are together −c_a u_a·∇p, with ∇p from (2.4).
    const descent = u.map((part, axis) => f`${part} / ${conductivity} + ${axis === 2 ? weight : 0}`)
    const expansion = f`${compressibility} * ${sum(air.map((part, axis) => f`${part} * ${descent[axis]}`))}`
    const storage = f`${at.porosity} * max(1 - ${at.s}, 0) * ${compressibility} / ${at.step}`
    const fed = f`${at.waterSource} / ${fluids.waterDensity} + ${at.airSource} / ${mixture.airDensity}`
    return { conductivity, weight, storage, source: f`${storage} * ${at.p} + ${expansion} + ${fed}` }
  })
  cells.k.set(permeability)
  cells.porosity.set(porosity)
  return cells
}

/** Of the saturation equation (2.11), at each Gauss point. The flux is the water's, at the old saturation. */
export function saturationCoefficients(arena: Arena, problem: TwoPhaseProblem, { count, cells }: Quadrature) {
  const { mesh, fluids } = problem
  const points = pointwise(arena, count, [...STATE, 'size'], (at) => {
    const mixtureAt = (s: Expr) => mixtureOf(fluids, s, at.p, at.k)
    const u = [at.ux, at.uy, at.uz]
    const slopes = u.map((_, axis) =>
      slopeOf((s) => phaseVelocities(mixtureAt(s), u, [0, 0, 0]).water[axis], at.s),
    )
    const speed = f`sqrt(${sum(slopes.map((slope) => f`${slope}^2`))})`
    const mixture = mixtureAt(at.s)
    // Not in the paper: enough diffusion to hold the cell Peclet number at 2, beyond which fronts oscillate.
    const added = f`max(${speed} * ${at.size} / 2 - ${mixture.diffusion}, 0)`
    const diffusion = f`${mixture.diffusion} + ${added}`
    const [fluxX, fluxY, fluxZ] = phaseVelocities({ ...mixture, diffusion }, u, [at.sx, at.sy, at.sz]).water
    // Explicit convection beside implicit diffusion is stable up to 2 φ D / speed². This is half of that.
    const stableStep = f`if(${speed} > 1e-100, ${at.porosity} * ${diffusion} / ${speed}^2, 1e300)`
    // Nor is this. The lagging pressure of an open surface (7.8) acts like an explicit diffusion of D q_w / q_a.
    // Where that exceeds D, ripples along the surface grow unless the step's change is damped by the excess.
    const suctionSlope = f`-${slopeOf((s) => mixtureAt(s).capillaryPressure, at.s)}`
    const excess = f`max(2 * ${mixture.waterShare} - 1, 0) * ${mixture.waterConductivity} * ${suctionSlope}`
    return { implicitDiffusion: f`${diffusion} + ${excess}`, added, fluxX, fluxY, fluxZ, stableStep }
  })
  cells.forEach((cell, point) => {
    // A triangle is half a square, and a tetrahedron a sixth of a cube.
    const corners = mesh.cornerStarts[cell + 1] - mesh.cornerStarts[cell]
    const parts = mesh.dimension === 3 ? 6 : corners === 3 ? 2 : 1
    points.size[point] = (parts * mesh.measures[cell]) ** (1 / mesh.dimension)
    points.k[point] = problem.permeability[cell]
    points.porosity[point] = problem.porosity[cell]
  })
  return points
}
