import { formatNumber } from '../../formula/kinds.ts'
import { MAX_CELLS } from '../../mesh/cell-mesh.ts'
import { InputError, type Path } from './input-error.ts'

/** Of the program and its generated code, before any cell. */
const FIXED_BYTES = 180e6
/** About half of a run's memory is WebAssembly's, which ends at 2 GiB. */
const MOST_BYTES = 4.5e9

const gigabytes = (bytes: number) => `${formatNumber(bytes / 1e9, 2)} GB`

/** How large a grid may be. It is asked before the grid is made, since making it takes much of the memory. */
export class Room {
  private readonly bytesPerCell: number
  private readonly machineBytes: number

  constructor(bytesPerCell = 0, machineBytes = Infinity) {
    this.bytesPerCell = bytesPerCell
    this.machineBytes = machineBytes
  }

  require(path: Path, cells: number): void {
    const need = FIXED_BYTES + cells * this.bytesPerCell
    const limit = Math.min(this.machineBytes, MOST_BYTES)
    if (cells <= MAX_CELLS && need <= limit) return
    const fitting = Math.min(MAX_CELLS, (limit - FIXED_BYTES) / this.bytesPerCell)
    const made = `That makes about ${Math.round(cells)} cells`
    const owner = limit < MOST_BYTES ? 'this machine allows' : 'one run can address'
    throw new InputError(
      path,
      cells > MAX_CELLS
        ? `${made}, and the limit is ${MAX_CELLS}.`
        : `${made}, which need about ${gigabytes(need)} of memory, and ${owner} ${gigabytes(limit)}.`,
      fitting >= 1
        ? `Use fewer cells: about ${Number(fitting.toPrecision(2))} would fit.`
        : 'Allow it more memory.',
    )
  }
}
