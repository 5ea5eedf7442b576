import { centreOf } from '../../mesh/cell-mesh.ts'
import type { OpenFace } from '../../mesh/lattice.ts'
import { InputError } from '../schema/input-error.ts'
import type { HeapGeometry } from './geometry.ts'
import type { HeapInput } from './schema.ts'

/** Each cell's faces on one side, summed: zero where it has none. */
export interface Boundary {
  readonly planArea: Float64Array
  readonly area: Float64Array
  /** Area over distance, and that times the faces' height above the cell's centre. */
  readonly reach: Float64Array
  readonly liftedReach: Float64Array
}

/** How a heap meets the outside while some of its lifts stand. */
export interface Exposure extends Record<OpenFace['side'], Boundary> {
  isOpen(face: number): boolean
}

export function exposureOf(geometry: HeapGeometry, lifts: number, input: HeapInput): Exposure {
  const { count, faces } = geometry.mesh
  const hasLiners = 'interlift' in input.geometry && input.geometry.interlift === 'liner'
  const [top, base, slope] = [0, 1, 2].map((): Boundary => {
    const [planArea, area, reach, liftedReach] = [0, 1, 2, 3].map(() => new Float64Array(count))
    return { planArea, area, reach, liftedReach }
  })
  const sides = { top, base, slope }
  function open({ cell, side, area, planArea, distance, rise }: OpenFace): void {
    if (geometry.liftOf(cell) >= lifts) return
    sides[side].area[cell] += area
    sides[side].planArea[cell] += planArea
    sides[side].reach[cell] += area / distance
    sides[side].liftedReach[cell] += (rise * area) / distance
  }
  geometry.openFaces.forEach(open)

  const isOpen = faces.from.map((below, face) => {
    const [lower, upper] = [below, faces.to[face]].map((cell) => geometry.liftOf(cell))
    if (lower === upper) return lower < lifts
    const level = { area: faces.area[face], planArea: faces.area[face] }
    const [near, far] = [faces.fromDistance[face], faces.toDistance[face]]
    if (upper === lifts) open({ ...level, cell: below, side: 'top', distance: near, rise: near })
    if (hasLiners) open({ ...level, cell: faces.to[face], side: 'base', distance: far, rise: -far })
    return upper < lifts && !hasLiners
  })
  return { ...sides, isOpen: (face) => isOpen[face] }
}

/** The area [m²] that each cell aerates, which adds up to that of the first lift's top. */
export function pipeAreas(geometry: HeapGeometry, first: Exposure, input: HeapInput): Float64Array {
  const { mesh, liftTops } = geometry
  const cells = [...mesh.volumes.keys()]
  const pipes = input.air?.pipes
  const topArea = first.top.planArea.reduce((a, b) => a + b)
  if (input.geometry.shape === 'mesh') {
    if (pipes)
      throw new InputError(
        ['air', 'pipes'],
        'On a mesh the air enters evenly at the base.',
        'Remove the pipes.',
      )
    const baseArea = first.base.planArea.reduce((a, b) => a + b)
    return first.base.planArea.map((area) => (area * topArea) / baseArea)
  }
  const height = pipes?.height ?? 0
  if (height >= liftTops[0])
    throw new InputError(['air', 'pipes', 'height'], 'The pipes lie above the first lift.', 'Lower them.')
  const nearest = (values: number[], to: number) =>
    values.reduce((a, b) => (Math.abs(b - to) < Math.abs(a - to) ? b : a))
  const level = nearest(
    cells.map((cell) => centreOf(mesh, cell).z),
    height,
  )
  const row = new Map(
    cells
      .map((cell) => ({ cell, ...centreOf(mesh, cell) }))
      .filter(({ z }) => z === level)
      .map(({ cell, x, y }) => [`${x} ${y}`, cell]),
  )
  const tops = cells
    .filter((cell) => first.top.planArea[cell] > 0)
    .map((cell) => ({ cell, ...centreOf(mesh, cell) }))
  const xs = [...new Set(tops.map(({ x }) => x))]
  const middle = (xs[0] + xs[xs.length - 1]) / 2
  const areas = new Float64Array(mesh.count)
  for (const { cell, x, y } of tops) {
    // One pipe lies under the middle, and each takes the strip nearest to it.
    const pipe = pipes?.spacing
      ? nearest(xs, middle + pipes.spacing * Math.round((x - middle) / pipes.spacing))
      : x
    areas[row.get(`${pipe} ${y}`) ?? cell] += first.top.planArea[cell]
  }
  return areas
}
