import { DIMENSIONLESS, dimension, type Dimension } from './dimension.ts'

/** SI value = number × factor + offset. */
export interface Unit {
  readonly factor: number
  readonly offset: number
  readonly dimension: Dimension
}

/** J/mol/K, exact since 2019. */
export const GAS_CONSTANT = 8.31446261815324
/** Pa */
export const ATMOSPHERE = 101325
/** m/s² */
const STANDARD_GRAVITY = 9.80665

const FOOT = 0.3048
const INCH = 0.0254
const POUND = 0.45359237
const PSI = (POUND * STANDARD_GRAVITY) / INCH ** 2
const GALLON = 231 * INCH ** 3
const DARCY = 1e-7 / ATMOSPHERE
const BTU = 1055.05585262
const DAY = 86400
const RANKINE = 5 / 9

const molesOfGas = (volume: number, temperature: number) =>
  (ATMOSPHERE * volume) / (GAS_CONSTANT * temperature)
const STANDARD_CUBIC_FOOT = molesOfGas(FOOT ** 3, 519.67 * RANKINE)

/** Spellings of one unit are separated by spaces; a pair is a factor and an offset. */
const FAMILIES: [Dimension, Record<string, number | [number, number]>][] = [
  [DIMENSIONLESS, { '%': 0.01, ppm: 1e-6 }],
  [dimension({ rad: 1 }), { rad: 1, 'deg °': Math.PI / 180 }],
  [dimension({ m: 1 }), { m: 1, km: 1e3, dm: 0.1, cm: 0.01, mm: 1e-3, 'um μm': 1e-6, ft: FOOT, in: INCH }],
  [dimension({ m: 2 }), { ha: 1e4, acre: 43560 * FOOT ** 2, 'D darcy': DARCY, 'mD md': DARCY / 1000 }],
  [dimension({ m: 3 }), { 'L l': 1e-3, 'mL ml cc': 1e-6, gal: GALLON, 'bbl STB stb': 42 * GALLON }],
  [dimension({ kg: 1 }), { kg: 1, g: 1e-3, mg: 1e-6, 't tonne': 1e3, 'lb lbm': POUND }],
  [
    dimension({ s: 1 }),
    { 's sec': 1, min: 60, 'h hr hour hours': 3600, 'd day days': DAY, 'week weeks': 7 * DAY },
  ],
  [dimension({ s: 1 }), { 'yr year years': 365.25 * DAY }],
  [dimension({ K: 1 }), { K: 1, 'degR °R': RANKINE }],
  [dimension({ K: 1 }), { 'degC °C': [1, 273.15], 'degF °F': [RANKINE, 459.67 * RANKINE] }],
  [dimension({ mol: 1 }), { mol: 1, mmol: 1e-3, kmol: 1e3, lbmol: 1000 * POUND }],
  // Standard volumes of ideal gas at 1 atm: 0 °C (normal), 15 °C (standard) and 60 °F.
  [dimension({ mol: 1 }), { Nm3: molesOfGas(1, 273.15), Sm3: molesOfGas(1, 288.15) }],
  [dimension({ mol: 1 }), { scf: STANDARD_CUBIC_FOOT, 'Mscf Mcf': 1e3 * STANDARD_CUBIC_FOOT }],
  [dimension({ kg: 1, m: 1, s: -2 }), { N: 1 }],
  [
    dimension({ kg: 1, m: -1, s: -2 }),
    { Pa: 1, mPa: 1e-3, 'uPa μPa': 1e-6, hPa: 100, kPa: 1e3, MPa: 1e6, GPa: 1e9, atm: ATMOSPHERE },
  ],
  [
    dimension({ kg: 1, m: -1, s: -2 }),
    { 'bar bara': 1e5, mbar: 100, 'psi psia': PSI, psig: [PSI, ATMOSPHERE], barg: [1e5, ATMOSPHERE] },
  ],
  [dimension({ kg: 1, m: -1, s: -1 }), { 'cP cp': 1e-3 }],
  [
    dimension({ kg: 1, m: 2, s: -2 }),
    { J: 1, kJ: 1e3, MJ: 1e6, GJ: 1e9, kWh: 3.6e6, cal: 4.184, kcal: 4184, 'Btu BTU': BTU, MMBtu: 1e6 * BTU },
  ],
  [dimension({ kg: 1, m: 2, s: -3 }), { W: 1, kW: 1e3, MW: 1e6 }],
]

export const NAMED_UNITS: ReadonlyMap<string, Unit> = new Map(
  FAMILIES.flatMap(([of, members]) =>
    Object.entries(members).flatMap(([spellings, size]) => {
      const [factor, offset] = typeof size === 'number' ? [size, 0] : size
      return spellings.split(' ').map((name) => [name, { factor, offset, dimension: of }] as const)
    }),
  ),
)
