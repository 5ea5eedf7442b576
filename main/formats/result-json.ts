import type { Frame, Layout, Outcome } from '../../core/models/simulation.ts'

const byName = <T>(outputs: readonly { name: string }[], value: (at: number) => T) =>
  Object.fromEntries(outputs.map(({ name }, at) => [name, value(at)]))

/** What `--json` prints, in SI. `fields` are the final ones, if they are wanted. */
export function resultJson(
  layout: Layout,
  frames: readonly Omit<Frame, 'fields'>[],
  outcome: Outcome,
  fields?: Frame['fields'],
): string {
  const { status, failure, steps, newtonIterations, linearIterations, cuts, warnings, balances, figures } =
    outcome
  return JSON.stringify({
    ...{ status, failure, cells: layout.cells, steps, newtonIterations, linearIterations, cuts, warnings },
    cutsByPlace: outcome.cutsByPlace,
    threads: outcome.threads ?? 1,
    balance: byName(balances, (at) => balances[at].relativeError),
    time: frames.map(({ time }) => time),
    series: byName(layout.series, (at) => frames.map(({ series }) => series[at])),
    values: byName(figures, (at) => figures[at].value),
    settings: outcome.settings,
    tables: outcome.tables?.map(({ title, columns, rows }) => ({
      title,
      columns,
      rows: rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : cell.value))),
    })),
    fields: fields && byName(layout.fields, (at) => [...fields[at]]),
  })
}
