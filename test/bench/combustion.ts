import { compareThreads } from './compare-threads.ts'

export function benchCombustion(): void {
  console.log(
    "\nIgnition of Coats' oxygen fireflood, between opposite corners of a box of 25 x 25 x 16 cells",
  )
  compareThreads('oxygen-fireflood', [
    'grid.cells=[25, 25, 16]',
    'wells={ injector: { column: [1, 1], radius: 0.3 ft }, producer: { column: [25, 25], radius: 0.3 ft } }',
    'schedule[1].for=8 d',
    'schedule[1].injector.temperature=800 degF',
    'numerics={ timeAccuracy: 0.1 }',
  ])
}
