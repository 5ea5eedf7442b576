import { sameDimension } from '../formula/dimension.ts'
import { dimensionOf, formatNumber, type Kind } from '../formula/kinds.ts'
import { fromSI, parseQuantity, parseUnit, splitQuantity } from '../formula/units.ts'
import { fieldAt, isMapping, type Field, type Typical } from '../models/schema/field.ts'
import type { Path } from '../models/schema/input-error.ts'
import { isQuantityText } from '../models/schema/property.ts'

/** A slip of unit is seldom a factor of less than this. */
const FACTOR = 5
/** K. Temperatures slip by an offset instead. */
const DEGREES = { below: 60, above: 600 }

/** For keys that state no usual range of their own. */
const USUAL: Partial<Record<Kind, Typical>> = {
  acceleration: ['9 m/s2', '10 m/s2'],
  temperature: ['-40 degC', '1200 degC'],
  pressure: ['0 Pa', '60 MPa'],
  time: ['0 s', '200 yr'],
  density: ['0.1 kg/m3', '5000 kg/m3'],
  molarMass: ['2 g/mol', '1000 g/mol'],
  molarEnergy: ['1 kJ/mol', '20000 kJ/mol'],
  specificEnergy: ['50 kJ/kg', '2500 kJ/kg'],
  diffusivity: ['1e-15 m2/s', '1e-4 m2/s'],
  rainfall: ['0 mm/d', '300 mm/d'],
  grade: ['0 %', '6 %'],
  massConcentration: ['0 g/L', '200 g/L'],
}

function doubtOf(text: string, kind: Kind, typical = USUAL[kind]): string | undefined {
  if (!typical || !isQuantityText(text)) return undefined
  const { value, dimension } = parseQuantity(text)
  if (value === 0 || !sameDimension(dimension, dimensionOf(kind))) return undefined
  const [low, high] = typical.map((end) => parseQuantity(end).value)
  const isLow =
    kind === 'temperature' ? value < low - DEGREES.below : low > 0 && Math.abs(value) < low / FACTOR
  const isHigh =
    kind === 'temperature' ? value > high + DEGREES.above : Math.abs(value) > FACTOR * Math.max(high, -low)
  if (!isLow && !isHigh) return undefined
  const unit = splitQuantity(text)?.unit ?? ''
  const [from, to] = [low, high].map((end) => formatNumber(fromSI(end, parseUnit(unit)), 3))
  const hint = unit === '' && kind !== 'number' ? 'A percentage needs its % sign.' : 'Check its unit.'
  return `${text} is far ${isLow ? 'below' : 'above'} the usual ${`${from} to ${to} ${unit}`.trim()}. ${kind === 'number' ? 'Check it.' : hint}`
}

/** The values of a valid case that look like slips. Formulas and the contents of files are not judged. */
export function implausibleValues(form: Field, written: unknown): { path: Path; message: string }[] {
  function visit(value: unknown, path: Path): { path: Path; message: string }[] {
    const { field } = fieldAt(form, written, path)
    if (field?.type === 'quantity' || field?.type === 'property') {
      const rows =
        isMapping(value) && Array.isArray(value.table) ? (value.table as unknown[][]) : [[0, value]]
      const doubts = rows.flatMap(([, one]) =>
        isMapping(one) ? [] : (doubtOf(String(one), field.kind, field.typical) ?? []),
      )
      return doubts.slice(0, 1).map((message) => ({ path, message }))
    }
    // Numerical settings are a matter of taste.
    if (typeof value !== 'object' || value === null || path[0] === 'numerics') return []
    return Object.entries(value).flatMap(([key, inner]) =>
      visit(inner, [...path, Array.isArray(value) ? Number(key) : key]),
    )
  }
  // A long schedule repeats its slip in every stage.
  return [
    ...new Map(
      visit(written, [])
        .toReversed()
        .map((doubt) => [doubt.message, doubt]),
    ).values(),
  ].toReversed()
}
