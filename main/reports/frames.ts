import { formatQuantity, type UnitSystem } from '../../core/formula/kinds.ts'
import type { RunRecord } from '../formats/run-record.ts'

/** The frames nearest to some shares of the way to the last, each once. */
export const framesToShow = (last: number, shares: readonly number[]): number[] => [
  ...new Set(shares.map((share) => Math.round(share * last))),
]

export const timeText = ({ rows }: RunRecord, frame: number, units: UnitSystem): string =>
  formatQuantity(rows[frame].time, 'time', units)
