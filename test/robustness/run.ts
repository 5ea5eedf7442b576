/** npm run robustness [-- FIRST [LAST]]. With one seed it also prints the case. */
import { caseText, modelOf, trialOf, type Trial } from './trial.ts'

const LEAST_FINISHED = 0.99
const COSTLIEST = 5

const given = process.argv.slice(2).map(Number)
const [first, last = first] = given.length > 0 ? given : [1, 500]
if (given.length > 2 || !given.every(Number.isInteger) || last < first) {
  console.error('Give one seed, or the first and the last: npm run robustness -- 501 1000')
  process.exit(2)
}
if (first === last) console.log(caseText(first))

const iterations = ({ outcome }: Trial) => outcome?.newtonIterations ?? 0
const named = ({ seed, outcome }: Trial) =>
  `${seed} (${modelOf(seed)}${outcome ? `; ${outcome.steps} steps, ${outcome.cuts} cuts, ${outcome.newtonIterations} iterations` : ''})`

const trials: Trial[] = []
for (let seed = first; seed <= last; seed++) {
  const trial = trialOf(seed)
  trials.push(trial)
  if (trial.verdict !== 'finished') console.log(`${trial.verdict}: ${named(trial)} ${trial.message ?? ''}`)
}

const finished = trials.filter(({ verdict }) => verdict === 'finished')
const stopped = trials.filter(({ verdict }) => verdict === 'stopped')
const faulty = trials.length - finished.length - stopped.length
console.log(
  `\nOf ${trials.length} cases ${finished.length} finished, ${stopped.length} stopped and ${faulty} did neither well.`,
)
for (const model of ['heap', 'thermal']) {
  const worst = finished
    .filter(({ seed }) => modelOf(seed) === model)
    .sort((a, b) => b.imbalance - a.imbalance)
    .at(0)
  if (worst) console.log(`Worst ${model} balance: ${worst.imbalance.toPrecision(2)}, in seed ${worst.seed}`)
}
const byCost = trials.toSorted((a, b) => iterations(b) - iterations(a))
console.log(`Median: ${iterations(byCost[byCost.length >> 1])} iterations. Costliest:`)
for (const trial of byCost.slice(0, COSTLIEST)) console.log(`  ${named(trial)}`)
process.exitCode = faulty === 0 && finished.length >= LEAST_FINISHED * trials.length ? 0 : 1
