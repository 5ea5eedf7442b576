import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { GAS_CONSTANT } from '../../formula/unit-table.ts'
import type { CriticalPoint } from '../../laws/redlich-kwong.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import type { Law } from '../schema/scope.ts'

/** K; Newton's iterates are kept in this range. */
export const TEMPERATURES = { atLeast: 200, atMost: 4000 }

export const FLUID_PHASES = ['water', 'oil', 'gas'] as const
export type Phase = FluidPhase | 'solid'

/** A component in one phase, per mole. */
export interface PureState {
  /** m³/mol. In the gas: the ideal volume times the component's own compressibility, if it has one. */
  readonly volume: Expr
  /** J/mol, zero in the master phase at the reference temperature, but for the work p·v of a liquid. */
  readonly enthalpy: Expr
  readonly viscosity: Expr
}

export interface Component {
  readonly name: string
  readonly master: Phase
  /** The master phase first. */
  readonly phases: readonly Phase[]
  readonly molarMass: number
  readonly isBuiltInWater: boolean
  readonly critical?: CriticalPoint
  /** m³/mol in the stock tank. */
  readonly standardVolume?: number
  /** The user's formulas behind it. */
  readonly laws: readonly Law[]
  /** Its mole fraction in a phase over that in its master phase. */
  kValue(phase: Phase, p: Expr, T: Expr): Expr
  /** `fraction` is its mole fraction there, which steam needs for its partial pressure. */
  stateIn(phase: Phase, p: Expr, T: Expr, fraction: Expr): PureState
}

/** The first fluid that can carry a component. An insoluble solid has none. */
export const carrierOf = ({ phases }: Component): FluidPhase | undefined =>
  phases.find((phase) => phase !== 'solid')

export const idealVolume = (p: Expr, T: Expr) => f`${GAS_CONSTANT} * ${T} / ${p}`
