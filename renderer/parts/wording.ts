import { displayUnit, inWords, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'

export const UNIT_SYSTEM_NAMES: readonly (readonly [UnitSystem, string])[] = [
  ['si', 'SI'],
  ['metric', 'Metric'],
  ['field', 'Field'],
]

/** `cellSize` as `Cell size`. A single letter is a symbol, and stays as it is. */
export const titled = (key: string): string =>
  key.length < 2 ? key : key[0].toUpperCase() + inWords(key).slice(1)

/** `m3/d` as `m³/d` and `degC` as `°C`, for reading only. */
export const prettyUnit = (unit: string): string =>
  unit
    .replace(/deg(?=[CFR])/g, '°')
    .replace(/(?<=[a-z])2(?![\d.])/g, '²')
    .replace(/(?<=[a-z])3(?![\d.])/g, '³')
    .replaceAll('*', '·')

export const unitText = (kind: Kind, units: UnitSystem): string => prettyUnit(displayUnit(kind, units))

export function withUnit({ label, kind }: { label: string; kind: Kind }, units: UnitSystem): string {
  const unit = unitText(kind, units)
  return unit ? `${label} (${unit})` : label
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

const MOMENT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })
export const momentText = (iso: string): string => MOMENT.format(new Date(iso))
