import { clamp, ONE, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { ATMOSPHERE } from '../../formula/unit-table.ts'
import type { Account, Conserved } from '../../schemes/finite-volume/ledger.ts'
import type { Bed } from './bed.ts'
import { facePermeability } from './face-permeability.ts'
import type { HeapCase } from './heap-case.ts'
import { movingAirState, passiveAirState, type PoreState } from './pore-state.ts'
import { surfaceOf, type Surface } from './surface.ts'

/** 1/Pa, of water at 20 °C. It keeps the pressure of a wholly flooded heap determined. */
const COMPRESSIBILITY = 4.6e-10
/** The error in saturation that a step may make. */
const STEP_TOLERANCE = 4e-4
/** Pa; ρRT/M of water, the suction that lowers its vapour pressure e-fold (Kelvin). */
const KELVIN_SUCTION = 1.35e8
/** Below this effective saturation, evaporation fades to nothing. */
const LAST_MOISTURE = 0.02

/** m³/s, per cell. */
export interface SolutionRates {
  readonly applied: Expr
  readonly rain: Expr
  readonly evaporated: Expr
  readonly drained: Expr
  /** The share of what is applied or rains on the top that runs off without entering. */
  readonly bypass: Expr
  /** Rain that enters. */
  readonly soaked: Expr
  /** Runoff that has been in the ore. */
  readonly seeped: Expr
}

export interface SolutionFlow {
  readonly bed: Bed
  readonly pores: PoreState
  readonly permeability: Expr
  /** Per face: m³, and how much higher its far cell lies. */
  readonly transmissibility: Expr
  readonly rise: Expr
  readonly poreVolume: Expr
  readonly surface: Surface
  /** m³ in the pores, and on the cell's top face. */
  readonly inPores: Expr
  readonly ponded: Expr
  /** The vapour pressure of the ore's moisture over that of free water. */
  readonly humidity: Expr
  /** Pa/m, of the solution in the air around it. */
  readonly weight: number
  readonly solution: Conserved
  readonly accounts: Record<'applied' | 'drained' | 'runoff' | 'rain' | 'evaporated', Account>
  readonly rates: SolutionRates
  /** m³/s through each face. */
  readonly flux: Expr
}

/** The flow of solution through unsaturated and flooded ore. `pumped` is the share of the irrigation that ponds can supply. */
export function solutionFlow(bed: Bed, heap: HeapCase, pumped: Expr = ONE): SolutionFlow {
  const { input, geometry, ores } = heap
  const { system, cells, faces, timeline } = bed
  const grid = geometry.mesh.faces
  const { viscosity, density } = input.solution
  const weight = (density - ((input.air?.density ?? 0) * heap.weather.pressure) / ATMOSPHERE) * input.gravity
  const pores = input.air ? movingAirState(cells, ores) : passiveAirState(cells, ores)
  const { pressure, liquidPermeability } = pores

  const poreVolume = f`${bed.volume} * ${bed.porosity}`
  const permeability = timeline.byLifts(cells, ({ lifts }, cell) => ores.bed(lifts).permeability[cell])
  const transmissibility = timeline.byLifts(faces, ({ lifts, exposure }, face) =>
    exposure.isOpen(face) ? grid.conductance(face, (cell) => ores.bed(lifts).permeability[cell]) : 0,
  )
  const rise = faces.data((face) => geometry.rise(face))
  /** m³/s out through saturated ore, to a face at the outside pressure. */
  const outflow = (side: 'top' | 'base' | 'slope') =>
    f`${permeability} / ${viscosity} * (${bed.boundary(side, 'reach')} * ${pressure} - ${weight} * ${bed.boundary(side, 'liftedReach')})`

  const [topArea, slopeArea] = [bed.boundary('top', 'planArea'), bed.boundary('slope', 'planArea')]
  const irrigated = f`${pumped} * ${topArea} * ${timeline.byStage(cells, ({ irrigation }, cell) => irrigation.get(cell) ?? 0)}`
  const moisture = clamp(f`${pores.effectiveSaturation} / ${LAST_MOISTURE}`, 0, 1)
  const humidity = f`${moisture} * (2 - ${moisture}) * exp(-${pores.suction} / ${KELVIN_SUCTION})`
  const rainfall = timeline.weather(system, 'rain')
  const drying = f`${timeline.weather(system, 'evaporation')} * ${humidity}`
  const surface = surfaceOf(bed, {
    supply: f`${irrigated} + ${topArea} * (${rainfall} - ${drying})`,
    conductance: f`${permeability} / ${viscosity} * ${bed.boundary('top', 'reach')}`,
    capacity: f`-${outflow('top')}`,
    ...{ liquidPermeability, weight, berm: input.geometry.berm },
  })

  const applied = f`${irrigated} + ${surface.topUp}`
  const arriving = f`${applied} + ${topArea} * ${rainfall}`
  const bypass = clamp(f`${surface.runoff} / (${arriving} + 1e-30)`, 0, 1)
  const freeDrainage = f`${permeability} / ${viscosity} * ${weight} * ${bed.boundary('base', 'planArea')}`
  const fromSlopes = f`${liquidPermeability} * max(${outflow('slope')}, 0)`
  const rates: SolutionRates = {
    applied,
    bypass,
    rain: f`(${topArea} + ${slopeArea}) * ${rainfall}`,
    soaked: f`((1 - ${bypass}) * ${topArea} + ${slopeArea}) * ${rainfall}`,
    evaporated: f`(${topArea} + ${slopeArea}) * ${drying}`,
    drained: f`${liquidPermeability} * ${input.drain === 'free' ? freeDrainage : f`max(${outflow('base')}, 0)`}`,
    seeped: f`${surface.runoff} - ${bypass} * ${arriving} + ${fromSlopes}`,
  }

  const solution = system.conserved('solution', 'solution', 'volume')
  const [drained, runoff, rain, evaporated] = [0, 1, 2, 3].map(() => solution.account())
  const accounts = { applied: solution.account(), drained, runoff, rain, evaporated }
  const inPores = f`${poreVolume} * ${pores.saturation} * (1 + ${COMPRESSIBILITY} * ${pores.overpressure})`
  const ponded = f`${topArea} * ${surface.depth}`
  cells.balance(solution, f`${inPores} + ${ponded}`, poreVolume)
  cells.source(solution, accounts.applied, applied)
  cells.source(solution, drained, f`-${rates.drained}`)
  cells.source(solution, runoff, f`-${surface.runoff} - ${fromSlopes}`)
  cells.source(solution, rain, rates.rain)
  cells.source(solution, evaporated, f`-${rates.evaporated}`)
  cells.monitor(f`${inPores} + ${ponded}`, f`${STEP_TOLERANCE * heap.stepError.flow} * ${poreVolume}`)

  const drop = f`${bed.drop(pressure)} - ${weight} * ${rise}`
  const isSameOre = faces.data((face) =>
    Number(ores.curvesOf(grid.from[face]) === ores.curvesOf(grid.to[face])),
  )
  const flux = f`${transmissibility} / ${viscosity} * ${facePermeability(faces, pores, drop, isSameOre)} * ${drop}`
  faces.flow(solution, flux)
  return {
    ...{ bed, pores, permeability, transmissibility, rise, poreVolume, surface, inPores, ponded },
    ...{ humidity, weight, solution, accounts, rates, flux },
  }
}
