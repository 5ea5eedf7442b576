import { suggestName } from '../../formula/value-error.ts'
import { rangeOf } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { dot, pointAt } from '../../mesh/points.ts'
import type { Marker } from '../../mesh/view-mesh.ts'
import { partOf } from '../../schemes/forms/sites.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Domain } from './domain.ts'
import type { BoundaryInput } from './opening-schema.ts'

/** Lengths closer than this share of a cell's size differ only by rounding. */
const ROUNDING = 1e-9

function facesOf(domain: Domain, name: string, { side = name, between }: BoundaryInput): number[] {
  const { faces, faceGroups, measures, dimension } = domain.mesh
  const path = ['boundaries', name]
  const group = faceGroups.get(side)
  if (!group) {
    const sides = [...faceGroups.keys()]
    const mend =
      sides.length > 0 ? suggestName(side, sides) : 'Put the outer faces in physical groups in Gmsh.'
    throw new InputError(side === name ? path : [...path, 'side'], `The domain has no side "${side}".`, mend)
  }
  if (group.some((face) => faces.to[face] >= 0))
    throw new InputError(
      path,
      `The group "${side}" has faces inside the mesh.`,
      'Name a group of outer faces.',
    )
  if (!between) return [...group]
  const [a, b] = between.map((corner) => domain.pointOf(corner, [...path, 'between']))
  return group.filter((face) => {
    const slack = ROUNDING * measures[faces.from[face]] ** (1 / dimension)
    return pointAt(faces.centres, face).every(
      (x, axis) => x >= Math.min(a[axis], b[axis]) - slack && x <= Math.max(a[axis], b[axis]) + slack,
    )
  })
}

/** The faces of each boundary. Of two that claim a face, the later has it. */
export function boundaryFaces(domain: Domain, boundaries: Record<string, BoundaryInput>): number[][] {
  const claimed = Object.entries(boundaries).map(([name, boundary]) => facesOf(domain, name, boundary))
  const owners = new Map(claimed.flatMap((faces, at) => faces.map((face) => [face, at] as const)))
  return Object.keys(boundaries).map((name, at) => {
    const own = claimed[at].filter((face) => owners.get(face) === at)
    if (own.length > 0) return own
    throw claimed[at].length > 0
      ? new InputError(
          ['boundaries', name],
          'Later boundaries take all of its faces.',
          'List a whole side before its parts.',
        )
      : new InputError(
          ['boundaries', name, 'between'],
          'No face of the side has its centre there.',
          'Widen it, or use smaller cells.',
        )
  })
}

/** How long the vertical line through x and y runs inside each cell. */
function lengthsAlong({ mesh }: Domain, [x, y]: readonly number[]): Float64Array {
  const { faces, measures } = mesh
  const [low, high] = [measures.map(() => -Infinity), measures.map(() => Infinity)]
  for (let face = 0; face < faces.count; face++) {
    const [normal, centre] = [pointAt(faces.normals, face), pointAt(faces.centres, face)]
    const beyond = dot(normal, [x - centre[0], y - centre[1], -centre[2]])
    for (const [cell, sense] of [
      [faces.from[face], 1],
      [faces.to[face], -1],
    ]) {
      if (cell < 0) continue
      if (Math.abs(normal[2]) < ROUNDING) {
        if (sense * beyond > ROUNDING * Math.cbrt(measures[cell])) high[cell] = -Infinity
      } else if (sense * normal[2] > 0) high[cell] = Math.min(high[cell], -beyond / normal[2])
      else low[cell] = Math.max(low[cell], -beyond / normal[2])
    }
  }
  return measures.map((measure, cell) =>
    high[cell] - low[cell] > ROUNDING * Math.cbrt(measure) ? high[cell] - low[cell] : 0,
  )
}

/** The open cells of a well, with their shares of its rate by permeability and size. */
export function wellCells(domain: Domain, name: string, at: readonly number[], permeability: Float64Array) {
  const path: Path = ['wells', name, 'at']
  if (domain.isRadial)
    throw new InputError(
      ['wells', name],
      'A radial grid has its well on the axis.',
      'Give the boundary inner a rate instead.',
    )
  const { mesh } = domain
  let sizes = mesh.measures
  let points: Marker['points']
  let cells: number[]
  if (mesh.dimension === 3 && at.length === 2) {
    sizes = lengthsAlong(domain, at)
    cells = [...sizes.keys()].filter((cell) => sizes[cell] > 0)
    if (cells.length === 0)
      throw new InputError(path, 'The well misses the domain.', 'Move it inside, or onto the boundary.')
    points = rangeOf(partOf(mesh.view.points, 2))
      .reverse()
      .map((z) => [at[0], at[1], z])
  } else {
    const found = domain.locate(at, path)
    ;[cells, points] = [found.cells, [found.point]]
  }
  const weights = cells.map((cell) => sizes[cell] * permeability[cell])
  const total = totalOf(weights)
  const marker: Marker = { name, role: 'well', points }
  return { cells, marker, shares: weights.map((weight) => weight / total) }
}
