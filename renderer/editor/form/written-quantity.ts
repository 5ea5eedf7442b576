import { sameDimension } from '../../../core/formula/dimension.ts'
import { formatNumber } from '../../../core/formula/kinds.ts'
import type { Unit } from '../../../core/formula/unit-table.ts'
import { fromSI, NUMBER, parseUnit, toSI } from '../../../core/formula/units.ts'
import { ValueError } from '../../../core/formula/value-error.ts'

const QUANTITY = new RegExp(String.raw`^\s*([+-]?${NUMBER})\s*(.*?)\s*$`)

function unitOf(text: string): Unit | undefined {
  try {
    return parseUnit(text)
  } catch (error) {
    if (error instanceof ValueError) return undefined
    throw error
  }
}

/** The number as it is written, and its unit; nothing unless the text is just those. */
export function partsOf(text: string): { number: string; unit: string } | undefined {
  const match = QUANTITY.exec(text)
  return match && unitOf(match[2]) ? { number: match[1], unit: match[2] } : undefined
}

/** The number of a quantity in another unit; nothing if that measures something else. */
export function numberIn(text: string, unit: string, digits: number): string | undefined {
  const parts = partsOf(text)
  const [from, to] = [parts && unitOf(parts.unit), unitOf(unit)]
  if (!from || !to || !sameDimension(from.dimension, to.dimension)) return undefined
  const si = toSI(Number(parts?.number), from)
  // 32 °F is 0 °C, and not a rounding error away from it.
  return formatNumber(Math.abs(si - to.offset) < 1e-12 * to.offset ? 0 : fromSI(si, to), digits)
}

/** Whether it is a number, or on its way to be one, with no unit of its own. */
export const isBareNumber = (typed: string): boolean => /^\s*[-+\d.,][-+\d.,eE\s]*$/.test(typed)

/** What goes into the case for what was typed beside a unit. A unit that is typed too wins. */
export function written(typed: string, unit: string): string | number {
  const text = (isBareNumber(typed) ? `${typed.trim()} ${unit}` : typed).trim()
  return partsOf(text)?.unit === '' && Number.isFinite(Number(text)) ? Number(text) : text
}
