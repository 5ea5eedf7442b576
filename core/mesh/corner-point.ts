import { ValueError } from '../formula/value-error.ts'
import { TWO_POINT_OFFSET } from '../maths/gauss-legendre.ts'
import { Faces } from './cell-mesh.ts'
import { indicesIn, latticeOf, type Block, type Lattice, type Triple } from './grid.ts'
import { cross, difference, dot, meanOf, pointAt, scaled } from './points.ts'
import { clipped, measureOf, type Polygon } from './polygon.ts'
import type { Point } from './view-mesh.ts'

/** m; a cell thinner than this has pinched out, and depths this close are the same. */
const PINCHED = 1e-6
const GAUSS_POINTS = [0.5 - TWO_POINT_OFFSET, 0.5 + TWO_POINT_OFFSET]
/** The corners of the low and the high face along each axis, in rings. Corner 5 is i + 1, j, k + 1. */
const SIDES = [
  [
    [0, 2, 6, 4],
    [1, 3, 7, 5],
  ],
  [
    [0, 1, 5, 4],
    [2, 3, 7, 6],
  ],
  [
    [0, 1, 3, 2],
    [4, 5, 7, 6],
  ],
]

const lengthOf = (vector: Point) => Math.sqrt(dot(vector, vector))
const sideOf = (corners: readonly Point[], axis: number, high: number) =>
  SIDES[axis][high].map((corner) => corners[corner])
const normalOf = ([a, b, c, d]: readonly Point[]) => scaled(cross(difference(c, a), difference(d, b)), 0.5)

/** Of the trilinear cell, exactly. The sign tells its handedness. */
function signedVolume(corners: readonly Point[]): number {
  let volume = 0
  for (let point = 0; point < 8; point++) {
    const [a, b, c] = [0, 1, 2].map((axis): Point => {
      const tangent: [number, number, number] = [0, 0, 0]
      corners.forEach((corner, at) => {
        let weight = (at >> axis) & 1 ? 1 : -1
        for (const other of [(axis + 1) % 3, (axis + 2) % 3])
          weight *= GAUSS_POINTS[((at ^ point ^ 7) >> other) & 1]
        for (let along = 0; along < 3; along++) tangent[along] += weight * (corner[along] - corners[0][along])
      })
      return tangent
    })
    volume += dot(a, cross(b, c)) / 8
  }
  return volume
}

function blockOf(corners: readonly Point[], name: string): Block {
  const drops = [0, 1, 2, 3].map((corner) => corners[corner][2] - corners[corner + 4][2])
  if (Math.min(...drops) < -PINCHED)
    throw new ValueError(
      `The bottom of cell ${name} lies above its top.`,
      'ZCORN holds depths, which grow downwards.',
    )
  const volume = Math.max(...drops) > PINCHED ? signedVolume(corners) : 0
  const across = (axis: number) =>
    lengthOf(difference(meanOf(sideOf(corners, axis, 1)), meanOf(sideOf(corners, axis, 0))))
  const planArea = (normalOf(sideOf(corners, 2, 0))[2] + normalOf(sideOf(corners, 2, 1))[2]) / 2
  const order = planArea > 0 ? [4, 5, 7, 6, 0, 1, 3, 2] : [4, 6, 7, 5, 0, 2, 3, 1]
  return {
    volume: Math.abs(volume),
    centre: meanOf(corners),
    size: [across(0), across(1), Math.abs(volume / planArea)],
    corners: order.map((corner) => corners[corner]),
  }
}

/** The area that two sides between the same two pillars share. */
function sharedArea(near: readonly Point[], far: readonly Point[]): number {
  const whole: Polygon = near.map(([, , z], at) => [at === 1 || at === 2 ? 1 : 0, z])
  const level = (from: Point, to: Point, along: number) => from[2] + along * (to[2] - from[2])
  const below = clipped(whole, ([along, z]) => level(far[0], far[1], along) - z)
  const shared = Math.abs(measureOf(clipped(below, ([along, z]) => z - level(far[3], far[2], along))).area)
  return shared > PINCHED ? (lengthOf(normalOf(near)) * shared) / Math.abs(measureOf(whole).area) : 0
}

/**
 * Cells between pillars (COORD) with depths for their corners (ZCORN), both in metres (Ponting 1989).
 * Cells are joined wherever their sides overlap, across faults too, and across cells that have pinched out.
 */
export function cornerPointLattice(
  counts: Triple<number>,
  coord: Float64Array,
  zcorn: Float64Array,
): Lattice {
  const [nx, ny, nz] = counts
  const columns = nx * ny
  const shapes = Array.from({ length: columns * nz }, (_, place) => {
    const [i, j, k] = indicesIn(counts, place)
    return Array.from({ length: 8 }, (_, corner): Point => {
      const [di, dj, dk] = [corner & 1, (corner >> 1) & 1, corner >> 2]
      const depth = zcorn[2 * i + di + 2 * nx * (2 * j + dj + 2 * ny * (2 * k + dk))]
      const pillar = i + di + (nx + 1) * (j + dj)
      const [top, bottom] = [pointAt(coord, 2 * pillar), pointAt(coord, 2 * pillar + 1)]
      const share = bottom[2] === top[2] ? 0 : (depth - top[2]) / (bottom[2] - top[2])
      return [top[0] + share * (bottom[0] - top[0]), top[1] + share * (bottom[1] - top[1]), 0 - depth]
    })
  })
  const nameOf = (place: number) =>
    `[${indicesIn(counts, place)
      .map((index) => index + 1)
      .join(', ')}]`
  const blocks = shapes.map((corners, place) => blockOf(corners, nameOf(place)))

  /** Twice the distance over which the half cell resists: |d|² / (n·d), with d from its centre to the side's. */
  function width(place: number, axis: number, high: number): number {
    const side = sideOf(shapes[place], axis, high)
    const [way, normal] = [difference(meanOf(side), blocks[place].centre), normalOf(side)]
    return (2 * dot(way, way) * lengthOf(normal)) / Math.abs(dot(way, normal))
  }
  const faces = new Faces()
  function join(from: number, to: number, axis: number, area: number): void {
    if (area > 0) faces.add(from, to, axis, area, width(from, axis, 1), width(to, axis, 0))
  }
  const stacks = Array.from({ length: columns }, (_, column) =>
    Array.from({ length: nz }, (_, k) => column + k * columns).filter((place) => blocks[place].volume > 0),
  )
  stacks.forEach((stack, column) => {
    stack.slice(1).forEach((lower, at) => {
      const [floor, roof] = [sideOf(shapes[stack[at]], 2, 1), sideOf(shapes[lower], 2, 0)]
      if (roof.some(([, , z], corner) => z > floor[corner][2] + 0.01 * blocks[lower].size[2] + PINCHED))
        throw new ValueError(
          `Cell ${nameOf(lower)} overlaps the one above it.`,
          'Mend their depths in ZCORN.',
        )
      join(stack[at], lower, 2, lengthOf(normalOf(floor)))
    })
    for (const axis of [0, 1].filter((one) => indicesIn(counts, column)[one] + 1 < counts[one])) {
      const beside = stacks[column + (axis === 0 ? 1 : nx)].map((to) => ({
        to,
        far: sideOf(shapes[to], axis, 0),
      }))
      for (const from of stack) {
        const near = sideOf(shapes[from], axis, 1)
        for (const { to, far } of beside) {
          const isAbove = far[3][2] >= near[0][2] && far[2][2] >= near[1][2]
          const isBelow = far[0][2] <= near[3][2] && far[1][2] <= near[2][2]
          if (!isAbove && !isBelow) join(from, to, axis, sharedArea(near, far))
        }
      }
    }
  })
  return latticeOf(counts, blocks, faces)
}
