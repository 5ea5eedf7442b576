import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { Formation } from '../thermal/formation.ts'
import { readOpenings, type Opening } from '../thermal/read-openings.ts'
import { suggestName } from '../../formula/value-error.ts'
import { SIDES, type FlowInput } from './schema.ts'

/** A way into one cell. It passes `rate + conductance × (pressure − the cell's)`, in m³/s. */
export interface Inlet {
  readonly cell: number
  /** For a boundary, the cell's face; for a well, −1. */
  readonly side: number
  /** The position of its well, or after the wells that of its side. */
  readonly owner: number
  readonly rate: number
  readonly conductance: number
  readonly pressure: number
}

export interface Inlets {
  readonly wells: readonly { readonly name: string; readonly openings: readonly Opening[] }[]
  /** The names of the wells, then of the open sides. */
  readonly owners: readonly string[]
  readonly byStage: readonly (readonly Inlet[])[]
}

/** A cell's face on the grid's boundary: its area, that over the distance to it, and its middle. */
function outerFace({ grid }: FlowInput, formation: Formation, cell: number, side: number) {
  const [axis, way] = [side >> 1, side % 2 === 1 ? 1 : -1]
  const size = formation.grid.sizeOf(cell)
  const point = formation.positionOf(cell)
  const key = (['x', 'y', 'z'] as const)[axis]
  if (!grid.radial || axis === 2) {
    const area = formation.grid.volumes[cell] / size[axis]
    return {
      area,
      reach: (2 * area) / size[axis],
      point: { ...point, [key]: point[key] + (way * size[axis]) / 2 },
    }
  }
  if (axis === 1)
    throw new InputError(['boundaries', SIDES[side]], 'The flanks of a radial grid are closed.', 'Remove it.')
  // The cell's centre is at the geometric mean of its radii.
  const middle = Math.hypot(point.x, point.y)
  const radius = Math.hypot(middle, size[0] / 2) + (way * size[0]) / 2
  const arc = (grid.radial.angle / formation.grid.counts[1]) * size[2]
  const onFace = { ...point, x: (point.x * radius) / middle, y: (point.y * radius) / middle }
  return { area: arc * radius, reach: arc / Math.abs(Math.log(radius / middle)), point: onFace }
}

function readSide(
  input: FlowInput,
  formation: Formation,
  side: number,
  owner: number,
  scope: Scope,
): Inlet[] {
  const { pressure, inflow } = input.boundaries?.[SIDES[side]] ?? {}
  const given = pressure ?? inflow
  if (!given || (pressure && inflow))
    throw new InputError(
      ['boundaries', SIDES[side]],
      'A side takes a pressure or an inflow.',
      'Give one of the two.',
    )
  const law = scope.law(given)
  const { grid, permeability } = formation
  const axis = side >> 1
  const last = side % 2 === 1 ? grid.counts[axis] - 1 : 0
  return [...grid.volumes.keys()]
    .filter((cell) => grid.indicesOf(cell)[axis] === last)
    .map((cell) => {
      const { area, reach, point } = outerFace(input, formation, cell, side)
      const value = law.checkedAt(point, ` beside ${formation.place(cell)}`)
      const conductance = (reach * permeability[axis][cell]) / input.fluid.viscosity
      return {
        cell,
        side,
        owner,
        ...(pressure
          ? { rate: 0, conductance, pressure: value }
          : { rate: area * value, conductance: 0, pressure: 0 }),
      }
    })
}

export function readInlets(input: FlowInput, formation: Formation, scope: Scope): Inlets {
  const rock = { grid: formation.grid, radial: input.grid.radial, permeability: formation.permeability }
  const wells = Object.entries(input.wells ?? {}).map(([name, given]) => {
    const path = ['wells', name]
    if (name === 'for')
      throw new InputError(path, 'A stage uses "for" for its length.', 'Choose another name.')
    const openings = readOpenings(given, rock, path)
    if (openings.some(({ index }) => index > 0)) return { name, openings }
    throw new InputError(path, 'The rock around the well has no permeability.', 'Move the well.')
  })
  const names = wells.map(({ name }) => name)
  const open = [...SIDES.keys()].filter((side) => input.boundaries?.[SIDES[side]])
  const sides = open.flatMap((side, at) => readSide(input, formation, side, wells.length + at, scope))

  const byStage = input.schedule.map((stage, at) => {
    const controls = Object.keys(stage)
      .filter((key) => key !== 'for')
      .flatMap((name): Inlet[] => {
        const [path, owner] = [['schedule', at, name], names.indexOf(name)]
        if (owner < 0)
          throw new InputError(
            path,
            `"${name}" is not a well.`,
            names.length > 0 ? suggestName(name, names) : 'Define it under "wells".',
          )
        const { produce, inject, pressure } = stage[name]
        if ([produce, inject, pressure].filter((one) => one !== undefined).length !== 1) {
          throw new InputError(
            path,
            'A well produces, injects or holds a pressure.',
            'Give one of the three; to shut the well, leave it out.',
          )
        }
        const total = wells[owner].openings.reduce((all, { index }) => all + index, 0)
        return wells[owner].openings.map(({ cell, index }) => ({
          ...{ cell, side: -1, owner, pressure: pressure ?? 0 },
          rate: (((inject ?? 0) - (produce ?? 0)) * index) / total,
          conductance: pressure === undefined ? 0 : index / input.fluid.viscosity,
        }))
      })
    return [...controls, ...sides]
  })
  return { wells, owners: [...names, ...open.map((side) => SIDES[side])], byStage }
}
