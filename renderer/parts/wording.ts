import { capitalised, inWords, type UnitSystem } from '../../core/formula/kinds.ts'

export const UNIT_SYSTEM_NAMES: readonly (readonly [UnitSystem, string])[] = [
  ['si', 'SI'],
  ['metric', 'Metric'],
  ['field', 'Field'],
]

/** `cellSize` as `Cell size`. A single letter is a symbol, and stays as it is. */
export const titled = (key: string): string => (key.length < 2 ? key : capitalised(inWords(key)))

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

const MOMENT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })
export const momentText = (iso: string): string => MOMENT.format(new Date(iso))
