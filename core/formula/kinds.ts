import { DIMENSIONLESS, formatDimension, sameDimension, type Dimension } from './dimension.ts'
import { fromSI, parseUnit } from './units.ts'

export const UNIT_SYSTEMS = ['si', 'metric', 'field'] as const
export type UnitSystem = (typeof UNIT_SYSTEMS)[number]

/** For each kind of quantity: its unit in SI, metric and field display, then others in common use. */
const UNITS_BY_KIND = {
  number: ['', '', ''],
  share: ['', '%', '%'],
  angle: ['rad', 'deg', 'deg'],
  length: ['m', 'm', 'ft', 'cm', 'mm', 'in'],
  area: ['m2', 'm2', 'ft2', 'ha', 'acre'],
  volume: ['m3', 'm3', 'bbl', 'L', 'ft3'],
  time: ['s', 'd', 'd', 'h', 'min', 'yr'],
  mass: ['kg', 'kg', 'lb', 't', 'g'],
  amount: ['mol', 'kmol', 'lbmol'],
  temperature: ['K', 'degC', 'degF', 'degR'],
  pressure: ['Pa', 'kPa', 'psi', 'bar', 'MPa', 'atm', 'psig'],
  energy: ['J', 'GJ', 'MMBtu'],
  speed: ['m/s', 'm/d', 'ft/d', 'cm/s'],
  flux: ['m/s', 'L/h/m2', 'gal/min/ft2', 'mm/h', 'm/d'],
  acceleration: ['m/s2', 'm/s2', 'ft/s2'],
  permeability: ['m2', 'D', 'mD'],
  density: ['kg/m3', 'kg/m3', 'lb/ft3', 't/m3', 'g/cm3'],
  viscosity: ['Pa*s', 'mPa*s', 'cP'],
  inversePressure: ['1/Pa', '1/kPa', '1/psi'],
  inverseLength: ['1/m', '1/m', '1/ft', '1/cm'],
  concentration: ['mol/m3', 'mol/m3', 'lbmol/ft3'],
  molarMass: ['kg/mol', 'g/mol', 'lb/lbmol'],
  molarEnergy: ['J/mol', 'kJ/mol', 'Btu/lbmol', 'cal/mol'],
  specificEnergy: ['J/kg', 'kJ/kg', 'Btu/lb'],
  specificHeat: ['J/kg/K', 'kJ/kg/K', 'Btu/lb/degF'],
  volumetricHeat: ['J/m3/K', 'MJ/m3/K', 'Btu/ft3/degF'],
  thermalConductivity: ['W/m/K', 'W/m/K', 'Btu/ft/d/degF'],
  molarRate: ['mol/s', 'kmol/d', 'lbmol/d', 'Sm3/d', 'Mscf/d'],
  massRate: ['kg/s', 't/d', 'lb/d', 'kg/h'],
  volumeRate: ['m3/s', 'm3/d', 'bbl/d', 'L/h'],
  reactionRate: ['mol/m3/s', 'kmol/m3/d', 'lbmol/ft3/d'],
  wellIndex: ['m3', 'm3*cP/d/bar', 'bbl*cP/d/psi', 'mD*m'],
  massConcentration: ['kg/m3', 'g/L', 'g/L', 'mg/L'],
  traceConcentration: ['kg/m3', 'mg/L', 'mg/L', 'g/L'],
  grade: ['', '%', '%', 'g/t'],
  traceGrade: ['', 'g/t', 'g/t', '%'],
  dose: ['', 'kg/t', 'kg/t'],
  leachRatio: ['m3/kg', 'm3/t', 'm3/t'],
  partition: ['m3/kg', 'L/kg', 'L/kg', 'cm3/g'],
  frequency: ['1/s', '1/d', '1/d', '1/h'],
  diffusivity: ['m2/s', 'm2/s', 'ft2/d', 'cm2/d'],
  solubility: ['mol/m3/Pa', 'mol/m3/atm', 'mol/m3/atm'],
  rainfall: ['m/s', 'mm/d', 'in/d', 'mm/h', 'mm/yr'],
  gasFlux: ['mol/m2/s', 'Nm3/m2/h', 'scf/ft2/min'],
  heatFlux: ['W/m2', 'W/m2', 'Btu/ft2/h'],
  heatTransfer: ['W/m2/K', 'W/m2/K', 'Btu/ft2/h/degF'],
  pressureChange: ['Pa', 'kPa', 'psi'],
  oreMass: ['kg', 't', 't'],
  power: ['W', 'kW', 'MMBtu/d', 'MW', 'Btu/h'],
  radiation: ['W/m/K4', 'W/m/K4', 'Btu/ft/d/degR4'],
  gasVolume: ['mol', 'Sm3', 'Mscf'],
  gasRate: ['mol/s', 'Sm3/d', 'Mscf/d'],
  gasOilRatio: ['mol/m3', 'Sm3/m3', 'scf/bbl'],
  temperatureChange: ['K', 'K', 'degR'],
  heatingRate: ['K/s', 'K/d', 'degR/d', 'K/min'],
  pressureRate: ['Pa/s', 'kPa/d', 'psi/d'],
  temperatureGradient: ['K/m', 'K/m', 'degR/ft'],
  pressureGradient: ['Pa/m', 'kPa/m', 'psi/ft'],
  concentrationGradient: ['mol/m4', 'mol/m4', 'lbmol/ft4'],
} as const

export type Kind = keyof typeof UNITS_BY_KIND

export const isKind = (name: unknown): name is Kind =>
  typeof name === 'string' && Object.hasOwn(UNITS_BY_KIND, name)
export const unitsOf = (kind: Kind): string[] => [...new Set(UNITS_BY_KIND[kind])]
export const dimensionOf = (kind: Kind): Dimension => parseUnit(UNITS_BY_KIND[kind][0]).dimension

export function displayUnit(kind: Kind, system: UnitSystem): string {
  return UNITS_BY_KIND[kind][UNIT_SYSTEMS.indexOf(system)]
}

/** Turns SI values of a kind into its display unit. */
export function displayConverter(kind: Kind, system: UnitSystem): (value: number) => number {
  const unit = parseUnit(displayUnit(kind, system))
  return (value) => fromSI(value, unit)
}

/** To a few significant digits, with no exponent between 0.001 and a million. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value)
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return String(Number(value.toPrecision(digits)))
  return value
    .toExponential(digits - 1)
    .replace(/(\.\d*?)0*e/, '$1e')
    .replace('.e', 'e')
    .replace('e+', 'e')
}

export function formatQuantity(value: number, kind: Kind, system: UnitSystem): string {
  return `${formatNumber(displayConverter(kind, system)(value))} ${displayUnit(kind, system)}`.trim()
}

/** `thermalConductivity` as `thermal conductivity`. */
export const inWords = (name: string): string =>
  name.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

/** The first kind that has the dimension. */
export const kindOf = (of: Dimension): Kind | undefined =>
  (Object.keys(UNITS_BY_KIND) as Kind[]).find((name) => sameDimension(dimensionOf(name), of))

/** A dimension as an engineer would name it, for messages. */
export function describeDimension(of: Dimension): string {
  if (sameDimension(of, DIMENSIONLESS)) return 'a pure number'
  const kind = kindOf(of)
  return kind ? `${inWords(kind)} (${UNITS_BY_KIND[kind][0]})` : formatDimension(of)
}
