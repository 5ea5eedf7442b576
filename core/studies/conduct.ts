import { ValueError } from '../formula/value-error.ts'
import type { Layout, Outcome, RunEvent, Simulation } from '../models/simulation.ts'
import type { MemberPool, MemberResult, MemberTask } from './member.ts'
import type { Findings, Study } from './study.ts'

export interface Venue {
  readonly base: Simulation
  readonly openPool: () => MemberPool
  taskOf(settings: readonly string[], wanted: readonly string[]): MemberTask
  /** The case with further settings, if that is valid. */
  simulationWith(settings: readonly string[]): Simulation | undefined
}

const shapeOf = ({ cells, series, fields, mesh, duration }: Layout) =>
  JSON.stringify([cells, duration, series, fields, mesh.points.slice(-3)])

function* runMembers(
  study: Study,
  venue: Venue,
  pool: MemberPool,
  raised: Map<string, number>,
): Generator<RunEvent, Findings> {
  const conduct = study.conduct()
  const { duration } = venue.base.layout
  let done = 0
  for (let next = conduct.next(); ;) {
    if (next.done) return next.value
    const { members, wanted = [] } = next.value
    const results: MemberResult[] = []
    for (const answer of pool.run(members.map((settings) => venue.taskOf(settings, wanted)))) {
      if (answer) {
        results[answer[0]] = answer[1]
        done++
      }
      yield { type: 'step', time: (duration * done) / Math.max(study.size, done + 1), steps: done }
    }
    // Warnings that differ only in their numbers are one.
    for (const warning of results.flatMap((result) => result.warnings)) {
      const known =
        [...raised.keys()].find((one) => one.replace(/[\d.]+/g, '') === warning.replace(/[\d.]+/g, '')) ??
        warning
      if (!venue.base.warnings.includes(warning)) raised.set(known, (raised.get(known) ?? 0) + 1)
    }
    next = conduct.next(results)
  }
}

/**
 * Runs the members, and then one run in full, whose frames stand for the study: that with the values found, or
 * else the case as it is. The study's own figures, plots and tables lead its outcome.
 */
export function* conduct(study: Study, venue: Venue): Generator<RunEvent, void> {
  const raised = new Map<string, number>()
  const notes: string[] = []
  let findings: Findings = { figures: [] }
  let failure: string | undefined
  let pool: MemberPool | undefined
  let isOver = false
  try {
    pool = venue.openPool()
    findings = yield* runMembers(study, venue, pool, raised)
    isOver = true
  } catch (error) {
    if (!(error instanceof ValueError)) throw error
    failure = `The study stopped. ${error.message} ${error.mend}`
  } finally {
    notes.push(...(pool?.notes ?? []))
    pool?.close?.(isOver)
  }

  const found = findings.settings && venue.simulationWith(findings.settings)
  const isAlike = found && shapeOf(found.layout) === shapeOf(venue.base.layout)
  if (findings.settings && !isAlike)
    notes.push(
      'The values found change the grid or the length of the run, so its series and fields are those of the case as it was given.',
    )
  if (!findings.settings)
    notes.push(
      ...[...raised]
        .slice(0, 10)
        .map(([warning, count]) => `In ${count} ${count > 1 ? 'members, such as' : 'member'}: ${warning}`),
    )
  for (const event of (isAlike ? found : venue.base).run()) {
    if (event.type === 'frame') yield event
    if (event.type !== 'end') continue
    const own = event.outcome
    const outcome: Outcome = {
      ...own,
      ...(failure !== undefined && { status: 'failed', failure }),
      settings: findings.settings,
      figures: findings.figures,
      plots: [...(findings.plots ?? []), ...(own.plots ?? [])],
      tables: [...(findings.tables ?? []), ...(own.tables ?? [])],
      warnings: [...(findings.warnings ?? []), ...own.warnings, ...notes],
    }
    yield { type: 'end', outcome }
  }
}
