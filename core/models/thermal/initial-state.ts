import { evaluate } from '../../formula/evaluate.ts'
import { constant } from '../../formula/expression.ts'
import { formatNumber } from '../../formula/kinds.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import { FLUID_PHASES, type Component } from './component.ts'
import { findComponent, SUM_SLACK } from './composition.ts'
import { equilibrium, readFillings, type Equilibrium } from './equilibrium.ts'
import { mixture } from './mixture.ts'
import type { Reservoir } from './reservoir.ts'
import type { RockFluid } from './rock-fluid.ts'
import type { ThermalInput } from './schema.ts'

/** Cell by cell. Saturations, the solids' too, are shares of the whole pore volume. */
export interface InitialState {
  readonly pressure: Float64Array
  readonly temperature: Float64Array
  readonly porosity: Float64Array
  saturation(phase: FluidPhase, cell: number): number
  solidSaturation(solid: Component, cell: number): number
  masterFraction(component: Component, cell: number): number
}

type Shares = Record<FluidPhase, Float64Array>

function readSaturations(
  { initial }: ThermalInput,
  reservoir: Reservoir,
  phases: readonly FluidPhase[],
): Shares {
  const [water, oil, gas] = FLUID_PHASES.map((phase) => {
    const given = initial.saturation[phase]
    const values = given ? reservoir.byCell(given) : new Float64Array(reservoir.box.count)
    if (phases.includes(phase) || values.every((value) => value === 0)) return values
    throw new InputError(
      ['initial', 'saturation', phase],
      `No component can form ${phase}.`,
      `Add one with "phase: ${phase}".`,
    )
  })
  const isUniform = Object.values(initial.saturation).every((given) => given.form === 'constant')
  for (let cell = 0; cell < water.length; cell++) {
    const total = water[cell] + oil[cell] + gas[cell]
    if (Math.abs(total - 1) > SUM_SLACK) {
      throw new InputError(
        ['initial', 'saturation'],
        `The saturations add up to ${formatNumber(total)}${isUniform ? '' : ` in ${reservoir.place(cell)}`}.`,
        'Make water, oil and gas sum to 1.',
      )
    }
    for (const shares of [water, oil, gas]) shares[cell] /= total
  }
  return { water, oil, gas }
}

/** Each column follows the weight of its most mobile phase, from the datum to each cell's centre. */
function makeHydrostatic(
  pressure: Float64Array,
  input: ThermalInput,
  reservoir: Reservoir,
  density: (cell: number, p: number) => number,
): void {
  const { datum, pressure: given } = input.initial
  if (datum === undefined) return
  if (given.form !== 'constant') {
    throw new InputError(
      ['initial', 'datum'],
      'The pressure already varies with place.',
      'Give one pressure, or remove the datum.',
    )
  }
  const { box } = reservoir
  const [nx, ny, nz] = box.counts
  for (let top = 0; top < nx * ny; top++) {
    const column = Array.from({ length: nz }, (_, layer) => top + layer * nx * ny)
    const below = column.filter((cell) => reservoir.positionOf(cell).z >= datum)
    for (const run of [below, column.filter((cell) => !below.includes(cell)).reverse()]) {
      let [depth, p, last] = [datum, given.value, run[0]]
      for (const cell of run) {
        const [start, drop] = [p, input.gravity * (reservoir.positionOf(cell).z - depth)]
        // The mean of the two densities, as the flux between the cells takes it.
        for (let pass = 0; pass < 4 && p > 0; pass++)
          p = start + (drop * (density(last, start) + density(cell, p))) / 2
        if (!(p > 0)) {
          throw new InputError(
            ['initial', 'datum'],
            `The pressure falls to zero below ${reservoir.place(cell)}.`,
            'Raise it, or the datum.',
          )
        }
        pressure[cell] = p
        depth = reservoir.positionOf(cell).z
        last = cell
      }
    }
  }
}

function readSolids(input: ThermalInput, components: readonly Component[]): Map<Component, number> {
  const path = ['initial', 'solid']
  return new Map(
    Object.entries(input.initial.solid ?? {}).map(([name, { value, kind }]) => {
      const solid = findComponent(components, name, path)
      if (solid.master !== 'solid')
        throw new InputError(
          [...path, name],
          `${name} is not a solid.`,
          `List it under initial.${solid.master}.`,
        )
      return [solid, kind === 'density' ? value / solid.molarMass : value]
    }),
  )
}

/** Cells in the same state share the work. */
function remembered<T>(compute: (cell: number, p: number) => T, keyOf: (cell: number, p: number) => string) {
  const known = new Map<string, T>()
  return (cell: number, p: number): T => {
    const key = keyOf(cell, p)
    const value = known.get(key) ?? compute(cell, p)
    known.set(key, value)
    return value
  }
}

export function initialState(
  input: ThermalInput,
  reservoir: Reservoir,
  components: readonly Component[],
  rockFluid: RockFluid,
  temperature: Float64Array,
): InitialState {
  const shares = readSaturations(input, reservoir, rockFluid.phases)
  const presentIn = (cell: number) => FLUID_PHASES.filter((phase) => shares[phase][cell] > 0)
  const fillings = readFillings(
    input,
    components,
    FLUID_PHASES.filter((phase) => shares[phase].some((share) => share > 0)),
  )
  const mostMobile = (cell: number) => {
    const excess = (phase: FluidPhase) => shares[phase][cell] - rockFluid.residualOf(phase)
    return presentIn(cell).reduce((best, phase) => (excess(phase) > excess(best) ? phase : best))
  }
  const keyOf = (cell: number, p: number) =>
    `${p} ${temperature[cell]} ${presentIn(cell).join()} ${mostMobile(cell)}`
  const laws = components.flatMap((component) => component.laws)
  const equilibriumIn = remembered<Equilibrium>((cell, p) => {
    const state = { p, T: temperature[cell] }
    const where = ` in ${reservoir.place(cell)} at the start`
    for (const law of laws) law.checkedAt(state, where)
    return equilibrium(components, fillings, presentIn(cell), { ...state, where })
  }, keyOf)
  const density = remembered((cell, p) => {
    const phase = mostMobile(cell)
    const fractions = new Map(
      [...equilibriumIn(cell, p).fractionsIn(phase)].map(([one, share]) => [one, constant(share)]),
    )
    const { molarMass, volume } = mixture(phase, constant(p), constant(temperature[cell]), fractions)
    return evaluate(molarMass) / evaluate(volume)
  }, keyOf)

  const pressure = reservoir.byCell(input.initial.pressure)
  makeHydrostatic(pressure, input, reservoir, density)
  const equilibria = Array.from(pressure, (p, cell) => equilibriumIn(cell, p))
  const porosity = pressure.map((p, cell) => {
    const state = {
      ...reservoir.positionOf(cell),
      p,
      T: temperature[cell],
      sw: shares.water[cell],
      so: shares.oil[cell],
      sg: shares.gas[cell],
    }
    const where = ` in ${reservoir.place(cell)} at the start`
    reservoir.conductivity.checkedAt(state, where)
    return reservoir.porosity instanceof Float64Array
      ? reservoir.porosity[cell]
      : reservoir.porosity.checkedAt(state, where)
  })

  const solids = new Map(
    [...readSolids(input, components)].map(([solid, moles]) => {
      const volumeIn = (cell: number) =>
        solid.stateIn('solid', constant(pressure[cell]), constant(temperature[cell]), constant(1)).volume
      return [solid, porosity.map((pores, cell) => (moles * evaluate(volumeIn(cell))) / pores)]
    }),
  )
  const open = porosity.map((_, cell) =>
    [...solids.values()].reduce((rest, filled) => rest - filled[cell], 1),
  )
  if (open.some((share) => share < 0.05)) {
    throw new InputError(
      ['initial', 'solid'],
      'The solids fill the pores.',
      'Give less; amounts are per bulk volume.',
    )
  }
  return {
    ...{ pressure, temperature, porosity },
    saturation: (phase, cell) => shares[phase][cell] * open[cell],
    solidSaturation: (solid, cell) => solids.get(solid)?.[cell] ?? 0,
    masterFraction: (component, cell) => equilibria[cell].masterFractions.get(component) ?? 0,
  }
}
