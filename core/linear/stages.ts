import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  i32,
  increase,
  itemOf,
  repeatWhile,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { partsOf } from '../kernels/team.ts'
import type { FactorPattern } from './factor-pattern.ts'
import type { Pattern } from './pattern.ts'

/**
 * Rows in lists that threads can eliminate side by side: first a list for each part, then a second for each,
 * which may need the results of all the first.
 */
export class Stages {
  /** List after list, in the arena. */
  readonly rows: Int32Array
  readonly count: number
  private readonly starts: Int32Array
  private readonly parts: number

  /** `listOf` gives each row's list: its part, plus the number of parts in the second stage. */
  constructor(arena: Arena, listOf: Int32Array) {
    const parts = (this.parts = arena.team.parts)
    const starts = (this.starts = arena.integers(2 * parts + 1))
    for (let row = 0; row < listOf.length; row++) starts[listOf[row] + 1]++
    for (let list = 0; list < 2 * parts; list++) starts[list + 1] += starts[list]
    const next = starts.slice()
    this.rows = arena.integers(listOf.length)
    for (let row = 0; row < listOf.length; row++) this.rows[next[listOf[row]]++] = row
    this.count = starts[parts] < listOf.length ? 2 : 1
  }

  /** Runs `body` with `position` at each place in `rows` of one list. `limit` is a spare local. */
  each(direction: 'up' | 'down', [part, stage]: Local[], [position, limit]: Local[], body: Code): Code {
    const list = addressOf(part.get, stage.get, this.parts)
    const [first, end] = [0, 1].map((ahead) => itemOf(this.starts, list, ahead))
    return direction === 'up'
      ? [
          position.set(first),
          limit.set(end),
          repeatWhile(i32.less(position.get, limit.get), [body, increase(position, 1)]),
        ]
      : [
          position.set(end),
          limit.set(first),
          repeatWhile(i32.less(limit.get, position.get), [increase(position, -1), body]),
        ]
  }
}

/** For incomplete factors: rows that touch an earlier part wait for the second stage, and are shared out there. */
export function listsByBorder({ rows, rowStarts, columns }: Pattern, parts: number): Int32Array {
  const owners = partsOf(rows, parts)
  const border: number[] = []
  for (let row = 0; row < rows; row++) if (owners[columns[rowStarts[row]]] < owners[row]) border.push(row)
  partsOf(border.length, parts).forEach((part, at) => (owners[border[at]] = parts + part))
  return owners
}

/** For exact factors: whole branches of the elimination tree go to the parts, and one thread does its trunk. */
export function listsByBranch({ rows, rowStarts, parent }: FactorPattern, parts: number): Int32Array {
  const lists = new Int32Array(rows)
  if (parts === 1) return lists
  const work = new Float64Array(rows)
  for (let row = 0; row < rows; row++) {
    work[row] += rowStarts[row + 1] - rowStarts[row]
    if (parent[row] >= 0) work[parent[row]] += work[row]
  }
  const isTrunk = (row: number) => work[row] > (1.1 * rowStarts[rows]) / parts
  const isBranch = (row: number) => !isTrunk(row) && (parent[row] < 0 || isTrunk(parent[row]))
  const loads = new Array<number>(parts).fill(0)
  for (const row of [...lists.keys()].filter(isBranch).sort((a, b) => work[b] - work[a])) {
    lists[row] = loads.indexOf(Math.min(...loads))
    loads[lists[row]] += work[row]
  }
  for (let row = rows - 1; row >= 0; row--) {
    if (isTrunk(row)) lists[row] = parts
    else if (!isBranch(row)) lists[row] = lists[parent[row]]
  }
  return lists
}

/** A factorisation and its two sweeps, each a job that takes the stage, and then the vector. */
export class StagedFactors {
  private readonly stages: number
  private readonly jobs: readonly ((stage: number, vector?: number) => void)[]

  constructor(stages: Stages, jobs: StagedFactors['jobs']) {
    this.stages = stages.count
    this.jobs = jobs
  }

  /** Factors the matrix's present values. A singular block shows as numbers that are not finite in `solve`. */
  factor(): void {
    for (let stage = 0; stage < this.stages; stage++) this.jobs[0](stage)
  }

  /** x ← (LU)⁻¹ x */
  solve(x: Float64Array): void {
    for (let stage = 0; stage < this.stages; stage++) this.jobs[1](stage, x.byteOffset)
    for (let stage = this.stages - 1; stage >= 0; stage--) this.jobs[2](stage, x.byteOffset)
  }
}
