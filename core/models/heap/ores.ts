import { formatNumber } from '../../formula/kinds.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import { InputError } from '../schema/input-error.ts'
import type { Law, Scope } from '../schema/scope.ts'
import type { HeapGeometry } from './geometry.ts'
import { oreCurves, type OreCurves } from './ore-curves.ts'
import type { HeapInput, OreInput } from './schema.ts'

/** The ore, cell by cell. */
export interface Ores {
  readonly porosity: Float64Array
  readonly permeability: Float64Array
  readonly curves: readonly OreCurves[]
  /** The position of a cell's curves. */
  curvesOf(cell: number): number
  /** Effective saturation at time zero, and the solution's pressure [Pa] beyond that which just saturates. */
  initialState(cell: number): { se: number; overpressure: number }
}

const conducts = (ore: Partial<OreInput>) => ore.permeability ?? ore.hydraulicConductivity

function checkOres({ ore, layers = [] }: HeapInput, scope: Scope): void {
  if (!conducts(ore)) {
    throw new InputError(
      ['ore'],
      'The ore has no permeability.',
      'Add permeability or hydraulicConductivity.',
    )
  }
  for (const part of [ore, ...layers]) {
    if (!part.permeability || !part.hydraulicConductivity) continue
    throw new InputError(
      scope.pathOf(part, 'hydraulicConductivity'),
      'The permeability is given too.',
      'Keep one of the two.',
    )
  }
  const picks = [
    (one: Partial<OreInput>) => one.porosity,
    (one: Partial<OreInput>) => one.retention,
    conducts,
  ]
  for (const pick of layers.length > 0 ? picks : []) {
    if (layers.every(pick))
      scope.warn(scope.pathOf(pick(ore) ?? ore), 'It has no effect, because every layer gives its own.')
  }
}

export function readOres(input: HeapInput, geometry: HeapGeometry, scope: Scope): Ores {
  checkOres(input, scope)
  const { ore, solution, gravity, initial } = input
  const { mesh } = geometry
  const layers: Partial<OreInput>[] = input.layers ?? [ore]
  const valueIn = (law: Law, cell: number) =>
    law.variables.length > 0
      ? law.checkedAt(centreOf(mesh, cell), ` in ${geometry.place(cell)}`)
      : law.checkedAt({}, '')
  const byCell = (laws: Law[], factor: (law: Law) => number = () => 1) =>
    Float64Array.from({ length: mesh.count }, (_, cell) => {
      const law = laws[geometry.layerOf(cell)]
      return factor(law) * valueIn(law, cell)
    })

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
  const position = (cell: number) => positions[geometry.layerOf(cell)]

  const start = initial.saturation ?? initial.head
  if (!start || (initial.saturation && initial.head)) {
    throw new InputError(
      ['initial'],
      'The initial state takes a saturation or a head.',
      'Give one of the two.',
    )
  }
  const startLaw = scope.law(start)
  const startValues = byCell(layers.map(() => startLaw))

  return {
    porosity: byCell(layers.map((layer) => scope.law(layer.porosity ?? ore.porosity))),
    permeability: byCell(
      layers.flatMap((layer) => conducts(layer) ?? conducts(ore) ?? []).map((given) => scope.law(given)),
      (law) => (law.kind === 'speed' ? solution.viscosity / (solution.density * gravity) : 1),
    ),
    curves,
    curvesOf: position,
    initialState(cell) {
      const { retention, residual } = curves[position(cell)]
      const value = startValues[cell]
      if (initial.head) {
        const pc = -solution.density * gravity * value
        return { se: retention.saturationAt(pc), overpressure: Math.max(0, retention.entryPressure - pc) }
      }
      if (value >= residual - 1e-12)
        return { se: Math.max(0, (value - residual) / (1 - residual)), overpressure: 0 }
      throw new InputError(
        startLaw.path,
        `It is ${formatNumber(value)} in ${geometry.place(cell)}, below the residual saturation of ${formatNumber(residual)}.`,
        'Raise it to the residual saturation, or lower that.',
      )
    },
  }
}
