import { dirname, join } from 'node:path'
import { parse } from 'yaml'
import { splitQuantity } from '../../core/formula/units.ts'
import { MODELS } from '../../core/models/catalogue.ts'
import { describe, fieldAt } from '../../core/models/schema/field.ts'
import { formatPath } from '../../core/models/schema/input-error.ts'
import { isQuantityText } from '../../core/models/schema/property.ts'
import { readStudy } from '../../core/studies/read-study.ts'
import { withStudyFields } from '../../core/studies/schema.ts'
import { readTextFile } from '../../main/formats/text-file.ts'

function* leavesOf(value, path = []) {
  if (typeof value !== 'object' || value === null) yield { path, value }
  else
    for (const [key, inner] of Object.entries(value))
      yield* leavesOf(inner, [...path, Array.isArray(value) ? Number(key) : key])
}

/** Other values for an input, the mildest first. A name or a file becomes one that does not exist. */
function changesOf(value, field): unknown[] {
  if (field?.type === 'choice') return [...field.options.filter((one) => one !== value), `${value}x`]
  if (field?.type === 'count') return [value + 1, value - 1]
  if (!isQuantityText(String(value))) return [`1.1 * (${value})`, `0.9 * (${value})`, `${value}x`]
  const { number, unit } = splitQuantity(String(value))
  return (
    number === 0 ? [0.01, 1e-6, 1, 10] : [1.1, 0.8, 0.5, 2, 0.1, 10].map((factor) => factor * number)
  ).map((next) => `${next} ${unit}`.trim())
}

/** To nine digits, so that a change which only stirs the rounding does not count. */
const digest = (results) =>
  JSON.stringify(results, (_, value) =>
    ArrayBuffer.isView(value) ? [...value] : typeof value === 'number' ? value.toPrecision(9) : value,
  )

/** What a user is shown, piece by piece, as it is computed. Warnings and timings do not count. */
function* resultsOf(simulation) {
  const { title, display, mesh, measured } = simulation.layout
  yield digest([title, display, mesh.centres, measured])
  for (const event of simulation.run()) {
    if (event.type === 'frame') yield digest(event.frame)
    if (event.type === 'end') yield digest([event.outcome.figures, event.outcome.plots, event.outcome.tables])
  }
}

/** Changes each input of a case in turn, and runs it until it first differs. `refused` are those that no change gets past the reader. */
export function ignoredInputs(file: string, text = readTextFile(file)) {
  const written = parse(text, { merge: true })
  const form = withStudyFields(describe(MODELS.get(written.model).schema))
  const read = (source: string, settings: string[]) =>
    readStudy(source, { settings, readFile: (name) => readTextFile(join(dirname(file), name)) })

  /** Against the case as it stands, which is run only as far as it is needed. */
  function judge(source: string) {
    const [base, known] = [resultsOf(read(source, []).simulation), []]
    return (simulation) => {
      let at = 0
      for (const piece of resultsOf(simulation))
        if (piece !== (known[at++] ??= base.next().value)) return true
      return false
    }
  }
  const [ofStudy, ofCase] = [text, JSON.stringify({ ...written, study: undefined })].map((source) => ({
    source,
    differs: judge(source),
  }))

  const found = { changed: 0, refused: [], ignored: [] }
  for (const { path, value } of leavesOf(written)) {
    const { source, differs } = path[0] === 'study' ? ofStudy : ofCase
    let verdict = 'refused'
    for (const next of changesOf(value, fieldAt(form, written, path).field)) {
      const reading = read(source, [`${formatPath(path)}=${JSON.stringify(next)}`])
      if (reading.ok) verdict = differs(reading.simulation) ? 'changed' : 'ignored'
      if (verdict === 'changed') break
    }
    if (verdict === 'changed') found.changed++
    else found[verdict].push(formatPath(path))
  }
  return found
}
