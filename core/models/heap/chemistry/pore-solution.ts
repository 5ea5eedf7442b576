import { constant, max, ONE, sum, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { AIR_MOLAR_MASS } from '../../../laws/moist-air.ts'
import type { HeapAir } from '../air.ts'
import type { Bed } from '../bed.ts'
import type { Circuit } from '../circuit.ts'
import type { SolutionFlow } from '../flow.ts'
import type { HeapCase } from '../heap-case.ts'
import type { Chemistry } from './read-chemistry.ts'
import type { Species } from './species.ts'

/** Films of this share of the bulk volume never dry, so that a concentration is always defined. */
const FILMS = 1e-7

/** The system that is solved before the chemistry in each step. */
export interface Carrier {
  readonly flow: SolutionFlow
  readonly air: HeapAir
  readonly T: Expr
  readonly circuit?: Circuit
}

/** The moving solution of a cell, or the stagnant. */
export interface Region {
  /** m³, and its share of the solution in the pores. */
  readonly volume: Expr
  readonly share: number
  /** The share of the ore that it touches. */
  readonly contact: number
  /** mol/m³ */
  concentration(species: Species): Expr
}

export interface PoreSolution {
  /** The moving region first. */
  readonly regions: readonly Region[]
  readonly T: Expr
  readonly saturation: Expr
  /** mol of dry air in the cell. */
  readonly airMoles: Expr
  /** The unknown mole fraction of each gas. */
  readonly gasFractions: ReadonlyMap<Species, Expr>
  partialPressure(gas: Species): Expr
  /** A formula of the carrier's cells, for use here. */
  readonly carried: (value: Expr) => Expr
}

/** A root of a concentration has no useful slope at zero, so an iterate falls at most a thousandfold. */
export const advanceConcentration = (value: Expr, change: Expr): Expr =>
  max(f`${value} + ${change}`, f`1e-3 * ${value}`)

/** mol/m³ at first: what is given, and the metal that a cure has dissolved. */
function startOf(species: Species, heap: HeapCase, chemistry: Chemistry): (cell: number) => number {
  const { ores, geometry } = heap
  const cured = chemistry.minerals.filter(
    ({ metal, cured: share }) => metal?.species === species && share > 0,
  )
  return (cell) => {
    const { residual } = ores.curves[ores.curvesOf(cell)]
    const porosity = ores.bed(geometry.liftOf(cell) + 1).porosity[cell]
    const water = porosity * (residual + (1 - residual) * ores.initialState(cell).se) + FILMS
    const dissolved = cured.map(
      (one) => (one.metal?.atoms ?? 0) * one.moles[cell] * one.cured * one.reachable.reduce((a, b) => a + b),
    )
    return chemistry.initial(species) + dissolved.reduce((a, b) => a + b, 0) / water
  }
}

/** The unknown concentrations of a cell. A gas has one, in the air, and all the solution is in equilibrium with it. */
export function poreSolution(
  bed: Bed,
  heap: HeapCase,
  chemistry: Chemistry,
  { flow, air, T }: Carrier,
): PoreSolution {
  const { cells } = bed
  const carried = (value: Expr) => cells.mirror(flow.bed.cells, value)
  const { stagnant } = heap.input.ore
  const temperature = carried(T)
  const gasFractions = new Map(
    chemistry.species.flatMap((species) => {
      if (!species.gas) return []
      const { inAir } = species.gas
      return [
        [
          species,
          cells.unknown({ initial: inAir, scale: Math.max(inAir, 0.01), advance: advanceConcentration }),
        ] as const,
      ]
    }),
  )
  const partialPressure = (gas: Species) =>
    f`${gasFractions.get(gas) ?? 0} * ${carried(air.inside.dryPressure)}`
  const inPores = f`${carried(flow.inPores)} + ${FILMS} * ${bed.volume}`

  const parts = [
    { share: 1 - (stagnant?.share ?? 0), contact: stagnant?.contact ?? 1, more: carried(flow.ponded) },
    ...(stagnant ? [{ share: stagnant.share, contact: 1 - stagnant.contact, more: constant(0) }] : []),
  ]
  const regions = parts.map(({ share, contact, more }): Region => {
    const concentrations = new Map(
      chemistry.species.map((species) => [
        species,
        species.gas
          ? f`${species.gas.solubility.of({ T: temperature })} * ${partialPressure(species)}`
          : cells.unknown({
              initial: startOf(species, heap, chemistry),
              scale: chemistry.scaleOf(species),
              advance: advanceConcentration,
            }),
      ]),
    )
    return {
      share,
      contact,
      volume: sum([f`${share} * ${inPores}`, more]),
      concentration: (species) => concentrations.get(species) ?? ONE,
    }
  })
  return {
    ...{ regions, gasFractions, partialPressure, carried },
    T: temperature,
    saturation: carried(flow.pores.saturation),
    airMoles: gasFractions.size > 0 ? f`${carried(air.mass)} / ${AIR_MOLAR_MASS}` : constant(0),
  }
}
