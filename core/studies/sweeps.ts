import { latinHypercube } from '../maths/random.ts'
import type { Curve, Figure } from '../models/simulation.ts'
import { countFigures, failureWarnings, memberTable, overlays, type Member } from './member-table.ts'
import { asSettings, type StudyOf } from './schema.ts'
import { chosenResults, valueOf, type Study } from './study.ts'
import type { Variable } from './variables.ts'

export interface Shown {
  readonly results?: readonly string[]
  readonly series: readonly string[]
}

export const settingsOf = (variables: readonly Variable[], values: readonly number[]): string[] =>
  variables.map((one, at) => one.setting(values[at]))
export const cellsOf = (variables: readonly Variable[], values: readonly number[]): string[] =>
  variables.map((one, at) => one.written(values[at], 4))

/** Each end of each range, with the rest of the case as it is. */
export const endsOf = (variables: readonly Variable[]): string[][] =>
  variables.flatMap((one) => [one.from, one.to].filter(Number.isFinite).map((value) => [one.setting(value)]))

/** A result against one input. With `groupOf` the members that agree in the others are joined. */
function responsePlot(
  output: Figure,
  variable: Variable,
  members: readonly (Member & { x: number })[],
  groupOf?: (member: Member) => string,
): Curve {
  const lines = [...Map.groupBy(members, groupOf ?? (() => ''))].map(([label, same]) => ({
    label: label || output.label,
    isMeasured: !groupOf,
    points: same.flatMap(({ x, result }) =>
      [valueOf(result, output.name) ?? []].flat().map((y) => [x, y] as const),
    ),
  }))
  return {
    title: `${output.label} against ${variable.path}`,
    x: { label: variable.label, kind: variable.kind },
    y: output,
    lines,
  }
}

function overValues(
  variables: readonly Variable[],
  points: () => readonly (readonly number[])[],
  size: number,
  shown: Shown,
  isGrid: boolean,
): Study {
  return {
    size,
    trials: endsOf(variables),
    *conduct() {
      const all = points()
      const results = yield {
        members: all.map((values) => settingsOf(variables, values)),
        wanted: shown.series,
      }
      const outputs = chosenResults(shown.results, results)
      const members = results.map((result, at) => ({ cells: cellsOf(variables, all[at]), result }))
      const along = (axis: number) => members.map((member, at) => ({ ...member, x: all[at][axis] }))
      const responses = isGrid
        ? outputs.map((output) =>
            responsePlot(output, variables[0], along(0), ({ cells }) => cells.slice(1).join(', ')),
          )
        : variables.map((variable, axis) => responsePlot(outputs[0], variable, along(axis)))
      return {
        figures: countFigures(results),
        plots: [...responses, ...overlays(shown.series, members)],
        tables: [
          memberTable(
            variables.map(({ path }) => path),
            members,
            outputs,
          ),
        ],
        warnings: failureWarnings(results),
      }
    },
  }
}

export function gridSweep({ vary }: StudyOf<'sweep'>, variables: readonly Variable[], shown: Shown): Study {
  const valuesOf = (at: number) =>
    Array.from({ length: vary[at].steps }, (_, step) =>
      variables[at].between(step / Math.max(1, vary[at].steps - 1), vary[at].scale),
    )
  const points = () =>
    variables.reduce<number[][]>(
      (grid, _, at) => valuesOf(at).flatMap((value) => grid.map((point) => [...point, value])),
      [[]],
    )
  return overValues(
    variables,
    points,
    vary.reduce((count, { steps }) => count * steps, 1),
    shown,
    true,
  )
}

export function hypercubeSweep(
  { vary, members, seed }: StudyOf<'latin-hypercube'>,
  variables: readonly Variable[],
  shown: Shown,
): Study {
  const points = () =>
    latinHypercube(members, vary.length, seed).map((shares) =>
      variables.map((one, at) => one.between(shares[at], vary[at].scale)),
    )
  return overValues(variables, points, members, shown, false)
}

/** `isComparison` takes refusals as answers, and shows what each member cost. */
export function variants(
  named: Record<string, Record<string, string>>,
  shown: Shown,
  isComparison = false,
): Study {
  const members = Object.values(named).map(asSettings)
  return {
    size: members.length,
    trials: isComparison ? [] : members,
    *conduct() {
      const results = yield { members, wanted: shown.series }
      const rows = Object.keys(named).map((name, at) => ({ cells: [name], result: results[at] }))
      const bounds = ['overshoot', 'undershoot'].filter(
        (name) =>
          isComparison && !shown.results && results.some((result) => valueOf(result, name) !== undefined),
      )
      const usual = chosenResults(shown.results, results).filter(({ name }) => !bounds.includes(name))
      const outputs = [
        ...usual.slice(0, bounds.length > 0 ? 2 : undefined),
        ...chosenResults(bounds, results),
      ]
      const counted = results.filter(({ isRefused }) => !(isComparison && isRefused))
      return {
        figures: countFigures(counted),
        plots: overlays(shown.series, rows),
        tables: [memberTable([isComparison ? 'Method' : 'Variant'], rows, outputs, isComparison)],
        warnings: failureWarnings(counted),
      }
    },
  }
}

export function tornado(variables: readonly Variable[], names: readonly string[] | undefined): Study {
  const ends = endsOf(variables)
  return {
    size: 1 + ends.length,
    trials: ends,
    *conduct() {
      const results = yield { members: [[], ...ends] }
      const outputs = chosenResults(names, results)
      const plots = outputs.flatMap((output): Curve[] => {
        const base = valueOf(results[0], output.name)
        if (base === undefined) return []
        const bars = variables.map((variable, at) => ({
          variable,
          ends: [1, 2].map((end) => valueOf(results[2 * at + end], output.name)),
        }))
        const swing = ({ ends: [low = base, high = base] }: (typeof bars)[number]) =>
          Math.max(low, high, base) - Math.min(low, high, base)
        bars.sort((a, b) => swing(a) - swing(b))
        const lines = ['At the low value', 'At the high value'].flatMap((label, end) =>
          bars.flatMap((bar, rank) =>
            [bar.ends[end] ?? []]
              .flat()
              .map((value) => ({ label, points: [[base, rank] as const, [value, rank] as const] })),
          ),
        )
        return [
          {
            title: `What moves: ${output.label}`,
            x: output,
            y: { label: '', kind: 'number' },
            categories: bars.map(({ variable }) => variable.path),
            lines,
          },
        ]
      })
      const cells = [
        ['As it is', ''],
        ...variables.flatMap((one) => [one.from, one.to].map((value) => [one.path, one.written(value, 4)])),
      ]
      return {
        figures: [
          ...chosenResults(
            outputs.map(({ name }) => name).filter((name) => valueOf(results[0], name) !== undefined),
            results,
          ),
          ...countFigures(results),
        ],
        plots,
        tables: [
          memberTable(
            ['Input', 'Value'],
            results.map((result, at) => ({ cells: cells[at], result })),
            outputs,
          ),
        ],
        warnings: failureWarnings(results, ', and have no bar'),
      }
    },
  }
}
