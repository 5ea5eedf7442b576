import { join } from 'node:path'
import { hasShared } from '../shared-data.ts'
import { writePeerProblem } from './peer-problems.ts'
import { examplePath, rounded, runNode } from './processes.ts'

function timed(path: string, ...settings: string[]) {
  const { stdout, megabytes } = runNode(join(import.meta.dirname, 'timed-steps.ts'), path, ...settings)
  const { cells, steps, newtonIterations, seconds } = JSON.parse(stdout)
  return { cells, step: seconds / steps, iteration: seconds / newtonIterations, megabytes }
}

function compared([small, large]: ReturnType<typeof timed>[], unit: 'step' | 'iteration') {
  return {
    cells: `${small.cells} to ${large.cells}`,
    per: unit,
    ms: `${rounded(1000 * small[unit])} to ${rounded(1000 * large[unit])}`,
    'times the time': rounded(large[unit] / small[unit]),
    MB: `${Math.round(small.megabytes)} to ${Math.round(large.megabytes)}`,
    'times the memory': rounded(large.megabytes / small.megabytes),
  }
}

function hotWater(folder: string, [nx, ny, nz]: number[]) {
  const { path } = writePeerProblem('hotwater', folder, `${nx}x${ny}x${nz}`)
  return timed(
    path,
    `grid.cells=[${nx}, ${ny}, ${nz}]`,
    `wells.producer.column=[${nx}, ${ny}]`,
    'schedule[1].for=10 d',
  )
}

export function benchScaling(folder: string): void {
  console.log('\nTen times the cells, on one thread and without start-up')
  console.log('Targets: at most 15 times the time, and for the heap 11 times the memory')
  const heaps = ['0.24 m', '0.0765 m'].map((size) =>
    timed(examplePath('sulphide-heap'), `geometry.cellSize=${size}`, 'schedule[1].for=2 d'),
  )
  const boxes = [
    [32, 32, 10],
    [64, 64, 25],
  ]
  if (!hasShared) console.log('The hot-water problem is not at hand, and is left out.')
  console.table({
    'sulphide heap, 2 days': compared(heaps, 'step'),
    ...(hasShared && {
      'hot water, 10 days': compared(
        boxes.map((box) => hotWater(folder, box)),
        'iteration',
      ),
    }),
  })
}
