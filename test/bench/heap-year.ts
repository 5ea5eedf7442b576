import { compareThreads } from './compare-threads.ts'

export function benchHeapYear(): void {
  console.log('\nA year of the aerated sulphide heap\nTarget: about 30 s on two threads')
  compareThreads('sulphide-heap', ['geometry.cellSize=0.24 m'])
}
