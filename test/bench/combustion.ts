import { compareThreads } from './compare-threads.ts'

export function benchCombustion(): void {
  console.log(
    "\nThe first days of Coats' oxygen fireflood, between opposite corners of a box of 25 x 25 x 16 cells",
  )
  compareThreads('oxygen-fireflood', [
    'grid.cells=[25, 25, 16]',
    'wells={ injector: { column: [1, 1], radius: 0.3 ft }, producer: { column: [25, 25], radius: 0.3 ft } }',
    'schedule[1].for=2 d',
    'numerics={ maxChange: { pressure: 50 psi, temperature: 100 K, saturation: 0.3 } }',
  ])
}
