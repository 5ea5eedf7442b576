import { displayConverter, formatNumber, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from './wording.ts'

/** An SI value in the display unit of its kind, without the unit. */
export function numberText(value: number, kind: Kind, units: UnitSystem, digits?: number): string {
  return Number.isFinite(value) ? formatNumber(displayConverter(kind, units)(value), digits) : '–'
}

export const quantityText = (value: number, kind: Kind, units: UnitSystem, digits?: number): string =>
  `${numberText(value, kind, units, digits)} ${unitText(kind, units)}`.trim()

/** With more digits than other quantities, so that no two saved times read alike. */
export const timeText = (time: number, units: UnitSystem): string => quantityText(time, 'time', units, 6)
