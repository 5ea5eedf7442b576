import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { hasSquares } from '../../schemes/forms/spaces.ts'
import { isDelaunay } from '../../schemes/transport/upstream-fv.ts'
import type { Path } from '../schema/input-error.ts'
import type { GeometryInput } from './geometry-schema.ts'

/** What decides whether a method can take a case. */
export interface Traits {
  readonly geometry: GeometryInput
  readonly dimension: 2 | 3
  readonly fromFile?: ElementMesh
  /** The first species, or heat, that somewhere has no diffusion; and that has no dispersion either. */
  readonly withoutDiffusion?: Path
  readonly withoutDispersion?: Path
}

/** Says what is amiss, if anything is. `why` continues "Method x". */
export type Need = (traits: Traits) => { path: Path; why: string } | undefined

const ofGeometry =
  (key: string, why: string, isMet: (traits: Traits) => boolean): Need =>
  (traits) =>
    isMet(traits) ? undefined : { path: ['geometry', key], why }

export const GRID = ofGeometry(
  'shape',
  'works on the lines of a grid, and takes no mesh file',
  ({ fromFile }) => !fromFile,
)
export const FLAT = ofGeometry('shape', 'works in two dimensions only', ({ dimension }) => dimension === 2)
export const EVEN_RECTANGLE = ofGeometry(
  'shape',
  'filters the velocity over equal rectangles, and takes only a rectangle without growth',
  ({ geometry }) => geometry.shape === 'rectangle' && geometry.growth.every((ratio) => ratio === 1),
)
export const SIMPLICES = ofGeometry(
  'file',
  'works on triangles and tetrahedra, and the mesh has quadrilaterals',
  ({ fromFile }) => !fromFile || !hasSquares(fromFile),
)
export const DELAUNAY = ofGeometry(
  'file',
  'needs Delaunay triangles, and the mesh has a pair whose circumcentres are in the wrong order',
  ({ fromFile }) => !fromFile || isDelaunay(fromFile),
)
export const DIFFUSION: Need = ({ withoutDiffusion: path }) =>
  path && { path, why: 'inverts the dispersion tensor, and so needs this to be above zero' }
export const DISPERSION: Need = ({ withoutDispersion: path }) =>
  path && {
    path,
    why: 'has explicit central convection, which is unstable without diffusion or dispersivity',
  }
