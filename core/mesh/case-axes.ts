import type { ViewMesh } from './view-mesh.ts'

const caseAxis = ({ isPlan }: ViewMesh, axis: number) => (isPlan ? [0, 2, 1][axis] : axis)

/** What the case calls an axis of a view. */
export const axisName = (mesh: ViewMesh, axis: number): string => 'xyz'[caseAxis(mesh, axis)]

/** A view's list of x, y and z, in the coordinates of its case. */
export const inCaseAxes = (mesh: ViewMesh, list: Float64Array): Float64Array =>
  list.map((_, at) => list[at - (at % 3) + caseAxis(mesh, at % 3)])
