import { spawnSync } from 'node:child_process'
import { hasShared, sharedPath } from '../shared-data.ts'
import { median } from './median.ts'
import { errorsAgainstFlow, PEER_PROBLEMS, writePeerProblem, type PeerProblem } from './peer-problems.ts'
import { rounded, runCase, runProgram, type Cost } from './processes.ts'

const PLANS = { hotwater: { target: 3, flowRounds: 2 }, waterflood: { target: 1.5, flowRounds: 5 } }
const ROUNDS = 5
const THREADS = [1, 2]

const middle = (costs: readonly Cost[], key: keyof Cost) => median(costs.map((cost) => cost[key]))

/** The programs and the numbers of threads take turns, which puts all under the same load from the machine. */
async function measure(name: PeerProblem, folder: string, hasFlow: boolean) {
  const { path, deck } = writePeerProblem(name, folder)
  const { target, flowRounds } = PLANS[name]
  const runs = THREADS.map((threads) => ({
    threads,
    ours: [] as ReturnType<typeof runCase>[],
    theirs: [] as Cost[],
  }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const { threads, ours, theirs } of runs) {
      ours.push(runCase(path, threads))
      const flags = [deck, `--threads-per-process=${threads}`, ...PEER_PROBLEMS[name].flags]
      if (hasFlow && round < flowRounds) theirs.push(await runProgram('flow', flags, folder))
    }
  }
  return runs.map(({ threads, ours, theirs }) => {
    const { series, newtonIterations } = ours[0].result
    const errors = errorsAgainstFlow(name, (output) => series[output])
    const [speed, memory] = [
      middle(theirs, 'seconds') / middle(ours, 'seconds'),
      middle(ours, 'megabytes') / middle(theirs, 'megabytes'),
    ]
    const row = {
      seconds: rounded(middle(ours, 'seconds')),
      Newton: newtonIterations,
      'oil, %': rounded(100 * errors.oil),
      'water, %': rounded(100 * errors.water),
      'times one thread': rounded(middle(runs[0].ours, 'seconds') / middle(ours, 'seconds')),
      ...(hasFlow && {
        'Flow, seconds': rounded(middle(theirs, 'seconds')),
        'times Flow': rounded(speed),
        "of Flow's memory": rounded(memory),
        'ahead of Flow as aimed': speed >= target && memory <= 2,
      }),
    }
    return [`${name}, ${threads}`, row] as const
  })
}

export async function benchAgainstFlow(folder: string): Promise<void> {
  console.log('\nWhole runs of 10,240 cells against OPM Flow, by number of threads: medians')
  if (!hasShared) return console.log(`Skipped: the problems are not in ${sharedPath('peers')}.`)
  const hasFlow = !spawnSync('flow', ['--version']).error
  console.log(
    'Targets: 3 times Flow on hot water, 1.5 on the waterflood, in twice its memory; 1.4 times one thread',
  )
  if (!hasFlow)
    console.log("Flow is not installed (Debian's libopm-simulators-bin), so only our own runs are timed.")
  const rows = [
    ...(await measure('hotwater', folder, hasFlow)),
    ...(await measure('waterflood', folder, hasFlow)),
  ]
  console.table(Object.fromEntries(rows))
}
