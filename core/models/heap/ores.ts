import { formatNumber } from '../../formula/kinds.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import { placedLaw } from '../schema/block-law.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { HeapGeometry } from './geometry.ts'
import { oreCurves, type OreCurves } from './ore-curves.ts'
import type { HeapInput, OreInput } from './schema.ts'

type Plain = 'dispersivity' | 'transverseDispersivity' | 'dryDensity'

/** The ore, cell by cell. */
export interface Ores {
  /** While so many lifts stand. A lift that is still to come is as it will be stacked. */
  bed(lifts: number): { readonly porosity: Float64Array; readonly permeability: Float64Array }
  /** `need` continues "The dry density is needed for". */
  dryDensity(need: string): (cell: number) => number
  valueOf(key: Plain, cell: number): number | undefined
  readonly curves: readonly OreCurves[]
  /** The position of a cell's curves. */
  curvesOf(cell: number): number
  /** Effective saturation at time zero, and the solution's pressure [Pa] beyond that which just saturates. */
  initialState(cell: number): { se: number; overpressure: number }
}

const conducts = (ore: Partial<OreInput>) => ore.permeability ?? ore.hydraulicConductivity

function checkOres({ ore, layers = [], species }: HeapInput, scope: Scope): void {
  if (!conducts(ore))
    throw new InputError(
      ['ore'],
      'The ore has no permeability.',
      'Add permeability or hydraulicConductivity.',
    )
  for (const part of [ore, ...layers] as Partial<OreInput>[]) {
    if (part.permeability && part.hydraulicConductivity) {
      throw new InputError(
        scope.pathOf(part, 'hydraulicConductivity'),
        'The permeability is given too.',
        'Keep one of the two.',
      )
    }
    for (const key of species ? [] : (['dispersivity', 'transverseDispersivity', 'stagnant'] as const)) {
      if (part[key] !== undefined)
        scope.warn(scope.pathOf(part, key), 'It has no effect, because there are no species.')
    }
  }
  for (const key of layers.length > 0 ? (Object.keys(ore) as (keyof OreInput)[]) : []) {
    const isGiven = (layer: Partial<OreInput>) =>
      (ore[key] === conducts(ore) ? conducts(layer) : layer[key]) !== undefined
    if (layers.every(isGiven))
      scope.warn(['ore', key], 'It has no effect, because every layer gives its own.')
  }
}

/** The laws' values in each cell, each checked against its range. */
export function byCell(
  geometry: HeapGeometry,
  lawOf: (cell: number) => Law,
  loadOn?: (cell: number) => number,
): Float64Array {
  return geometry.mesh.volumes.map((_, cell) => {
    const law = lawOf(cell)
    if (law.variables.length === 0) return law.checkedAt({}, '')
    return law.checkedAt(
      { ...centreOf(geometry.mesh, cell), load: loadOn?.(cell) },
      ` in ${geometry.place(cell)}`,
    )
  })
}

function readInitialState(
  input: HeapInput,
  geometry: HeapGeometry,
  curvesIn: (cell: number) => OreCurves,
  scope: Scope,
) {
  const { initial, solution, gravity } = input
  const start = initial.saturation ?? initial.head
  if (!start || (initial.saturation && initial.head)) {
    throw new InputError(
      ['initial'],
      'The initial state takes a saturation or a head.',
      'Give one of the two.',
    )
  }
  const law = scope.law(start)
  const states = Array.from(
    byCell(geometry, () => law),
    (value, cell) => {
      const { retention, residual } = curvesIn(cell)
      if (initial.head) {
        const pc = -solution.density * gravity * value
        return { se: retention.saturationAt(pc), overpressure: Math.max(0, retention.entryPressure - pc) }
      }
      if (value >= residual - 1e-12)
        return { se: Math.max(0, (value - residual) / (1 - residual)), overpressure: 0 }
      throw new InputError(
        law.path,
        `It is ${formatNumber(value)} in ${geometry.place(cell)}, below the residual saturation of ${formatNumber(residual)}.`,
        'Raise it to the residual saturation, or lower that.',
      )
    },
  )
  return (cell: number) => states[cell]
}

export function readOres(input: HeapInput, geometry: HeapGeometry, scope: Scope): Ores {
  checkOres(input, scope)
  const { ore, solution, gravity } = input
  const layers: Partial<OreInput>[] = input.layers ?? [ore]
  const retentions = layers.map((layer) => layer.retention ?? ore.retention)
  const distinct = [...new Set(retentions)]
  const curves = distinct.map((given) =>
    oreCurves(
      given,
      given === ore.retention ? 'Ore' : `Layer ${retentions.indexOf(given) + 1}`,
      input,
      scope,
    ),
  )
  const positions = retentions.map((given) => distinct.indexOf(given))
  const curvesOf = (cell: number) => positions[geometry.layerOf(cell)]

  const densities = (need: string) =>
    layers.map((layer) => {
      const density = layer.dryDensity ?? ore.dryDensity
      if (density !== undefined) return density
      throw new InputError(
        ['ore', 'dryDensity'],
        '"dryDensity" is missing.',
        `Add it: it is needed for ${need}.`,
      )
    })
  const porosities = layers.map((layer) => placedLaw(layer.porosity ?? ore.porosity, scope))
  const permeabilities = layers
    .flatMap((layer) => conducts(layer) ?? conducts(ore) ?? [])
    .map((given) => placedLaw(given, scope))
  const compacts = [...porosities, ...permeabilities].some(({ variables }) => variables.includes('load'))
  const weights = compacts ? densities('the load').map((density) => density * gravity) : []

  const beds = geometry.liftTops.map((_, last) => {
    function loadOn(cell: number): number {
      const [top, height] = [
        geometry.liftTops[Math.max(last, geometry.liftOf(cell))],
        centreOf(geometry.mesh, cell).z,
      ]
      const within = (layer: number) =>
        Math.min(top, geometry.layerEdges[layer]) - Math.max(height, geometry.layerEdges[layer + 1])
      return weights.reduce((load, weight, layer) => load + weight * Math.max(0, within(layer)), 0)
    }
    const values = (laws: Law[]) => byCell(geometry, (cell) => laws[geometry.layerOf(cell)], loadOn)
    const isHydraulic = (cell: number) => permeabilities[geometry.layerOf(cell)].kind === 'speed'
    const perSpeed = solution.viscosity / (solution.density * gravity)
    return {
      porosity: values(porosities),
      permeability: values(permeabilities).map((value, cell) =>
        isHydraulic(cell) ? perSpeed * value : value,
      ),
    }
  })

  return {
    bed: (lifts) => beds[lifts - 1],
    dryDensity(need) {
      const byLayer = densities(need)
      return (cell) => byLayer[geometry.layerOf(cell)]
    },
    valueOf: (key, cell) => layers[geometry.layerOf(cell)][key] ?? ore[key],
    curves,
    curvesOf,
    initialState: readInitialState(input, geometry, (cell) => curves[curvesOf(cell)], scope),
  }
}
