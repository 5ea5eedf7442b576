import { examplePath, rounded, runCase } from './processes.ts'

/** On one thread and on two, as whole processes. */
export function compareThreads(example: string, settings: readonly string[]): void {
  const runs = [1, 2].map((threads) => runCase(examplePath(example), threads, settings))
  const rows = runs.map(({ seconds, megabytes, result }, at) => [
    `${at + 1} thread${at > 0 ? 's' : ''}`,
    {
      cells: result.cells,
      steps: result.steps,
      Newton: result.newtonIterations,
      linear: result.linearIterations,
      seconds: rounded(seconds),
      'times one thread': rounded(runs[0].seconds / seconds),
      'peak MB': Math.round(megabytes),
      'worst balance': Number(Math.max(...Object.values<number>(result.balance)).toPrecision(2)),
    },
  ])
  console.table(Object.fromEntries(rows))
}
