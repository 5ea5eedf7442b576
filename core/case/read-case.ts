import { suggestName, ValueError } from '../formula/value-error.ts'
import { MODELS } from '../models/catalogue.ts'
import type { Model } from '../models/model.ts'
import { CASE_FORMAT } from '../models/schema/common.ts'
import { describe, isMapping } from '../models/schema/field.ts'
import { formatPath, InputError, type Path } from '../models/schema/input-error.ts'
import { Scope, type FileReader } from '../models/schema/scope.ts'
import type { Simulation } from '../models/simulation.ts'
import { CaseText } from './case-text.ts'
import type { Fault, Problem } from './problem.ts'
import { schemaFaults } from './schema-faults.ts'
import { readSetting, withSetting } from './settings.ts'

export interface ReadOptions {
  /** Each a `PATH=VALUE` that overrides the text. */
  readonly settings?: readonly string[]
  readonly readFile?: FileReader
}

export type CaseReading =
  | { readonly ok: true; readonly simulation: Simulation }
  | { readonly ok: false; readonly problems: readonly Problem[] }

const noFiles: FileReader = (name) => {
  throw new ValueError(
    `The file "${name}" is not with the case.`,
    'Add the file, or give the values in the case.',
  )
}

function modelOf(written: unknown): Model {
  const names = [...MODELS.keys()]
  const opening = `Start with the lines "porefront: ${CASE_FORMAT}" and "model: ${names.join('" or "model: ')}".`
  if (written === null) throw new InputError([], 'The case is empty.', opening)
  if (!isMapping(written)) throw new InputError([], 'This is not a case: it has no keys.', opening)
  const { porefront, model } = written
  if (typeof porefront === 'number' && porefront > CASE_FORMAT) {
    throw new InputError(
      ['porefront'],
      `The case is in format ${porefront}, and this version reads format ${CASE_FORMAT}.`,
      'Update Porefront.',
    )
  }
  if (typeof model !== 'string') throw new InputError(['model'], 'The case names no model.', opening)
  const found = MODELS.get(model)
  if (!found) throw new InputError(['model'], `"${model}" is not a model.`, suggestName(model, names))
  return found
}

function prepare(written: unknown, readFile: FileReader): Simulation | Fault[] {
  try {
    const model = modelOf(written)
    const parsed = model.schema.safeParse(written)
    if (!parsed.success) return schemaFaults(describe(model.schema), written, parsed.error.issues)
    const scope = new Scope(parsed.data, readFile)
    const prepared = model.prepare(parsed.data, scope)
    scope.warnOfUnusedParameters()
    const warnings = scope.warnings.map(({ path, message }) => `${formatPath(path)}: ${message}`)
    return {
      ...prepared,
      warnings,
      *run() {
        for (const event of prepared.run()) {
          if (event.type !== 'end') yield event
          else
            yield {
              ...event,
              outcome: { ...event.outcome, warnings: [...warnings, ...event.outcome.warnings] },
            }
        }
      },
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return [{ path: error.path, cause: error.message, mend: error.mend }]
  }
}

/** Checks the text of a case, and gives what can be run or else every fault found, in the order of the text. */
export function readCase(text: string, { settings = [], readFile = noFiles }: ReadOptions = {}): CaseReading {
  const source = new CaseText(text)
  if (source.problems.length > 0) return { ok: false, problems: source.problems }

  let written = source.values
  const made: { setting: string; path: Path }[] = []
  for (const setting of isMapping(written) ? settings : []) {
    try {
      const parsed = readSetting(setting, written)
      written = withSetting(written, parsed)
      made.push({ setting, path: parsed.path })
    } catch (error) {
      if (!(error instanceof ValueError)) throw error
      const fault = { path: [], cause: error.message, mend: error.mend }
      return { ok: false, problems: [{ ...fault, ...source.positionOf([]), setting }] }
    }
  }

  const result = prepare(written, readFile)
  if (!Array.isArray(result)) return { ok: true, simulation: result }
  const overlap = (a: Path, b: Path) => a.every((key, at) => at >= b.length || key === b[at])
  const problems = result.map((fault) => ({
    ...fault,
    ...source.positionOf(fault.path),
    setting: made.findLast(({ path }) => fault.path.length > 0 && overlap(path, fault.path))?.setting,
  }))
  return { ok: false, problems: problems.sort((a, b) => a.line - b.line) }
}
