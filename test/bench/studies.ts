import { examplePath, rounded, runCase } from './processes.ts'

const SWEEP =
  'study={ kind: latin-hypercube, members: 200, vary: [{ path: parameters.k, from: 2e-4 m3/mol/d, to: 6e-4 m3/mol/d }] }'

export function benchStudies(): void {
  const [one, two] = [1, 2].map((threads) => runCase(examplePath('column-fit'), threads, [SWEEP]))
  const fit = runCase(examplePath('column-fit'), 2)
  console.log('\nStudies of a 100-day column, as whole processes')
  console.log('Targets: two cores take at most 0.6 of the time of one, and the fit about 10 s')
  const row = ({ seconds, megabytes }) => ({
    seconds: rounded(seconds),
    'of one core': rounded(seconds / one.seconds),
    'peak MB': Math.round(megabytes),
  })
  console.table({
    '200 members, one core': row(one),
    '200 members, two cores': row(two),
    'a fit of three inputs': row(fit),
  })
}
