import type { Triple } from '../../mesh/grid.ts'
import type { UnitCellInput } from './schema.ts'

type Geometry = UnitCellInput['geometry']

/** The axis of the world, with z up, that each of the cell's x, y and z lies along. */
export const worldAxes = (geometry: Geometry): Triple<number> =>
  geometry.shape === 'rectangle' && geometry.plane === 'vertical' ? [0, 2, 1] : [0, 1, 2]

/** A list along the cell's axes, along those of the world. */
export function inWorld<Value>(geometry: Geometry, list: readonly Value[], missing: Value): Triple<Value> {
  const [x, y, z] = worldAxes(geometry).map((axis) => list.at(axis) ?? missing)
  return [x, y, z]
}

/** Between the order of a GRDECL file, with layer 1 on top, and that of a cell, which counts upwards. */
export function upsideDown(values: Float64Array, [nx, ny, nz]: Triple<number>): Float64Array {
  return values.map((_, at) => values[(at % (nx * ny)) + nx * ny * (nz - 1 - Math.floor(at / (nx * ny)))])
}
