import { displayConverter, formatNumber, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'

/** Thousands are set apart by a thin space, which no country reads as a decimal sign. */
export function readableNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–'
  if (Math.abs(value) < 1e4 || Math.abs(value) >= 1e9) return formatNumber(value, digits)
  return value.toLocaleString('en', { maximumSignificantDigits: digits }).replaceAll(',', '\u202f')
}

/** An SI value in the display unit of its kind, without the unit. */
export function numberText(value: number, kind: Kind, units: UnitSystem, digits?: number): string {
  return readableNumber(displayConverter(kind, units)(value), digits)
}

export const quantityText = (value: number, kind: Kind, units: UnitSystem, digits?: number): string =>
  `${numberText(value, kind, units, digits)} ${unitText(kind, units)}`.trim()

/** With more digits than other quantities, so that no two saved times read alike. */
export const timeText = (time: number, units: UnitSystem): string => quantityText(time, 'time', units, 6)
