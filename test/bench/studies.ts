import { examplePath, rounded, runCase } from './processes.ts'

const SWEEP =
  'study={ kind: latin-hypercube, members: 200, vary: [{ path: minerals.oxide.grade, from: 0.4 %, to: 0.8 % }] }'

export function benchStudies(): void {
  const rows = ['copper-column', 'column-fit'].map((name) => {
    const [one, two] = [1, 2].map((threads) => runCase(examplePath(name), threads, [SWEEP]))
    const row = {
      cells: one.result.cells,
      'one core, s': rounded(one.seconds),
      'two cores, s': rounded(two.seconds),
      ratio: rounded(two.seconds / one.seconds),
      'peak MB': Math.round(two.megabytes),
    }
    return [name, row]
  })
  console.log('\nStudies of 200 columns of 100 days, as whole processes')
  console.log('Targets: two cores take at most 0.6 of the time of one, and a fit about 10 s')
  console.table(Object.fromEntries(rows))
  console.log(`A fit of three inputs: ${rounded(runCase(examplePath('column-fit'), 2).seconds)} s`)
}
