import { suggestName } from '../../../formula/value-error.ts'
import { outerFacesOf } from '../../../mesh/element-mesh.ts'
import { pointAt } from '../../../mesh/points.ts'
import type { Point } from '../../../mesh/view-mesh.ts'
import type { BoundaryData, Condition, Leak, Patch } from '../../../schemes/fractional-flow/problem.ts'
import { InputError } from '../../schema/input-error.ts'
import type { Scope } from '../../schema/scope.ts'
import type { HeapInput } from '../schema.ts'
import type { Domain } from './domain.ts'
import { checkedField, type Ore } from './ore.ts'
import type { SideInput } from './sides-schema.ts'

/** A boundary group with one of these names has that role, whichever way it faces. */
const ROLES = new Map(
  Object.entries({ top: 'top', base: 'base', bottom: 'base', slope: 'slope', slopes: 'slope' }),
)
/** A normal within this of zero or of one in its vertical part is that of a wall, or of a level face. */
const TILT = 0.02

/** m/s into a face. */
type Irrigation = (at: Point, face: number) => number
const NO_IRRIGATION: Irrigation = () => 0
const NO_PASSAGE = { inflow: 0, leakance: 0 }

/** The condition of a side, with the irrigation that falls on it. */
function conditionOf(side: SideInput, input: HeapInput, { thickness }: Domain, ore: Ore, path: string[]) {
  const weight = input.solution.density * input.gravity
  const above =
    (excess: number): BoundaryData =>
    (at) =>
      ore.outsidePressure(at) + excess
  const leak = ({ inflow, leakance }: typeof NO_PASSAGE, irrigation = NO_IRRIGATION): Leak => ({
    flux: (at, _, face) => -inflow - irrigation(at, face) - (leakance / weight) * ore.outsidePressure(at),
    leakance: leakance / weight,
  })
  const flooded = (key: string) =>
    new InputError(
      [...path, key],
      'That saturates the ore at the side, which this method cannot carry.',
      'Lower it.',
    )
  if (side.type === 'pressures' && ore.fluids.saturationAt(side.airPressure - weight * side.head) >= 1)
    throw flooded('head')
  const saturation = side.type === 'well' ? ore.effective(side.saturation, [...path, 'saturation'], '') : 0
  if (saturation >= 1) throw flooded('saturation')
  return (irrigation: Irrigation): Condition => {
    switch (side.type) {
      case 'pressures':
        return { type: 'pressures', air: above(side.airPressure), water: above(weight * side.head) }
      case 'fluxes':
        return { type: 'fluxes', air: leak(side.air), water: leak(side.solution, irrigation) }
      case 'well':
        return { type: 'well', outflow: -side.inflow / thickness, saturation }
      case 'surface':
        return { type: 'surface', air: above(side.airPressure), water: leak(side.solution, irrigation) }
    }
  }
}

function rolesOf({ mesh }: Domain): (face: number) => string | undefined {
  const named = new Map(
    [...mesh.faceGroups].flatMap(([name, faces]) => {
      const role = ROLES.get(name.toLowerCase())
      return role ? faces.map((face) => [face, role] as const) : []
    }),
  )
  return (face) => {
    const rise = mesh.faces.normals[3 * face + 2]
    return (
      named.get(face) ??
      (Math.abs(rise) < TILT ? undefined : rise < 0 ? 'base' : rise > 1 - TILT ? 'top' : 'slope')
    )
  }
}

/** The faces of each side that the case names, and then those that are left. */
function claimFaces({ sides = {} }: HeapInput, { mesh }: Domain) {
  const left = new Set(outerFacesOf(mesh))
  const claimed = Object.entries(sides).map(([name, side]) => {
    const refuse = (cause: string, mend: string) => new InputError(['sides', name], cause, mend)
    const faces = mesh.faceGroups.get(name)
    if (!faces)
      throw refuse(`The geometry has no side "${name}".`, suggestName(name, [...mesh.faceGroups.keys()]))
    if (faces.some((face) => mesh.faces.to[face] >= 0))
      throw refuse(`"${name}" lies inside the ore.`, 'Name a part of the outer boundary.')
    if (!faces.every((face) => left.delete(face)))
      throw refuse(`"${name}" shares faces with an earlier side.`, 'Give each face one condition.')
    return { name, side, faces }
  })
  return { claimed, left: [...left] }
}

/**
 * Where `sides` says nothing, the base drains, walls are closed, and the top and the slopes are open to the
 * air. Returns the patches for a run, which tells them its present stage.
 */
export function readBoundaries(
  input: HeapInput,
  domain: Domain,
  ore: Ore,
  scope: Scope,
): (stage: () => number) => Patch[] {
  const { normals, centres } = domain.mesh.faces
  const roleOf = rolesOf(domain)
  const withRole = (faces: number[], ...roles: string[]) =>
    faces.filter((face) => roles.includes(roleOf(face) ?? ''))
  const { claimed, left } = claimFaces(input, domain)
  const open: SideInput = { type: 'surface', airPressure: 0, solution: NO_PASSAGE }
  const parts = [...claimed, { name: '', side: open, faces: withRole(left, 'top', 'slope') }]
    .flatMap(({ name, side, faces }) => {
      const condition = conditionOf(side, input, domain, ore, ['sides', name])
      const isIrrigated = (face: number) =>
        'solution' in side && roleOf(face) === 'top' && normals[3 * face + 2] > 0
      return [true, false].map((isTop) => {
        return { isTop, condition, faces: faces.filter((face) => isIrrigated(face) === isTop) }
      })
    })
    .filter(({ faces }) => faces.length > 0)

  const tops = parts
    .filter(({ isTop }) => isTop)
    .flatMap(({ faces }) => faces.map((face) => pointAt(centres, face)))
  const stages = input.schedule.map(({ irrigation }) => {
    if (!irrigation) return () => 0
    if (tops.length > 0) return checkedField(scope.law(irrigation), tops, domain)
    throw new InputError(
      scope.pathOf(irrigation),
      'No top is open to the irrigation.',
      'Remove it, or leave a top whose side has no type but surface or fluxes.',
    )
  })
  const base: Patch = { faces: withRole(left, 'base'), condition: { type: 'drain' } }
  return (stage) => [
    base,
    ...parts.map(({ isTop, faces, condition }) => ({
      faces,
      // Irrigation is per level area.
      condition: condition(isTop ? (at, face) => stages[stage()](at) * normals[3 * face + 2] : NO_IRRIGATION),
    })),
  ]
}
