import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import type { Carried, Conditions, TransportProblem } from './problem.ts'

/** The part of an opening that belongs to one control volume. */
export interface Port {
  readonly node: number
  readonly opening: number
  /** The outer face, or -1 in a well. */
  readonly face: number
  readonly position: Point
  readonly carried: readonly Carried[]
  /** Of the face's flow; in a well, the flow out itself. */
  readonly share: number
  /** m³/s */
  outflow: number
}

/** Where the control volumes of a scheme lie. The flow of a face or a well's cell is shared equally. */
export interface Volumes {
  /** x, y and z of each node, if boundary values are taken there and not at the centres of faces. */
  readonly positions?: Float64Array
  nodesOn(face: number): readonly number[]
  nodesIn(cell: number): readonly number[]
}

export const cellVolumes = ({ faces }: FaceMesh): Volumes => ({
  nodesOn: (face) => [faces.from[face]],
  nodesIn: (cell) => [cell],
})

function portsOf({ faces, centres }: FaceMesh, { patches, wells }: Conditions, volumes: Volumes): Port[] {
  const onFaces = patches.flatMap(({ faces: members, carried }, opening) =>
    members.flatMap((face) =>
      volumes.nodesOn(face).map((node, _, { length }) => {
        const position = volumes.positions ? pointAt(volumes.positions, node) : pointAt(faces.centres, face)
        return { node, opening, face, position, carried, share: 1 / length, outflow: 0 }
      }),
    ),
  )
  const inWells = wells.flatMap(({ cells, rates, feed }, well) => {
    const carried = feed.map((one) => ({ isFixed: false, value: (_: Point, time: number) => one(time) }))
    return cells.flatMap((cell, at) =>
      volumes.nodesIn(cell).map((node, _, { length }) => {
        const [opening, position] = [patches.length + well, pointAt(centres, cell)]
        return { node, opening, face: -1, position, carried, share: -rates[at] / length, outflow: 0 }
      }),
    )
  })
  return [...onFaces, ...inWells]
}

/** Makes a reader of the ports of the present stage, with the flows that `fluxes` holds by face. */
export function ports(
  problem: TransportProblem<FaceMesh>,
  volumes: Volumes,
  fluxes: Float64Array,
): () => readonly Port[] {
  let last: Conditions | undefined
  let all: Port[] = []
  return () => {
    if (problem.conditions() !== last) all = portsOf(problem.mesh, (last = problem.conditions()), volumes)
    for (const port of all) port.outflow = port.share * (port.face < 0 ? 1 : fluxes[port.face])
    return all
  }
}
