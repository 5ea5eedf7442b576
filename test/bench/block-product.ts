import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Arena } from '../../core/kernels/arena.ts'
import { BlockMatrix } from '../../core/linear/block-matrix.ts'
import { boxPattern, largestDifference } from '../core/linear/random-system.ts'
import { median } from './median.ts'

const BLOCK_SIZES = [2, 4, 8]
const ROUNDS = 9
const REPEATS = 101
const TARGET = 1.3

function compileBaseline(directory: string): string | undefined {
  if (spawnSync('g++', ['--version']).error) return undefined
  const [source, program] = [join(import.meta.dirname, 'block-product.cpp'), join(directory, 'block-product')]
  execFileSync('g++', ['-std=c++20', '-O3', '-march=native', source, '-o', program])
  return program
}

function medianSeconds(work: () => void): number {
  return median(
    Array.from({ length: REPEATS }, () => {
      const start = performance.now()
      work()
      return (performance.now() - start) / 1000
    }),
  )
}

function measure(size: number, directory: string, baseline: string | undefined) {
  const arena = new Arena()
  const matrix = new BlockMatrix(arena, boxPattern(32, 32, 10), size)
  const [x, y] = [arena.doubles(matrix.length), arena.doubles(matrix.length)]
  for (const array of [matrix.values, x]) array.set(array.map((_, at) => Math.sin(at)))
  const ours = () => medianSeconds(() => matrix.multiply(x, y))
  const microseconds = (seconds: number[]) => Math.round(1e6 * median(seconds))
  // V8 optimises a function once it has run for a while.
  ours()
  if (!baseline) return { 'generated, µs': microseconds(Array.from({ length: ROUNDS }, ours)) }

  const { rowStarts, columns } = matrix.pattern
  for (const [name, array] of Object.entries({ rowStarts, columns, values: matrix.values, x })) {
    writeFileSync(join(directory, name), array)
  }
  const theirs = () =>
    Number(execFileSync(baseline, [directory, `${size}`, `${REPEATS}`], { encoding: 'utf8' }))
  // Taking turns puts both under the same load from the rest of the machine.
  const rounds = Array.from({ length: ROUNDS }, () => [ours(), theirs()])
  const expected = new Float64Array(Uint8Array.from(readFileSync(join(directory, 'y'))).buffer)
  if (!(largestDifference(y, expected) < 1e-12))
    throw new Error(`The products with blocks of ${size} differ.`)

  const ratio = median(rounds.map(([generated, native]) => generated / native))
  return {
    'generated, µs': microseconds(rounds.map(([generated]) => generated)),
    'C++, µs': microseconds(rounds.map(([, native]) => native)),
    ratio: Number(ratio.toFixed(2)),
    'on target': ratio <= TARGET,
  }
}

export function benchBlockProduct(): void {
  console.log('\nBlock matrix times vector: 32 x 32 x 10 cells, seven points, one core')
  const directory = mkdtempSync(join(tmpdir(), 'porefront-bench-'))
  try {
    const baseline = compileBaseline(directory)
    console.log(
      baseline
        ? `Target: at most ${TARGET} times the time of g++ -O3 -march=native`
        : 'g++ is not installed, so there is no baseline to compare with.',
    )
    const rows = BLOCK_SIZES.map((size) => [`block ${size}`, measure(size, directory, baseline)])
    console.table(Object.fromEntries(rows))
  } finally {
    rmSync(directory, { recursive: true })
  }
}
