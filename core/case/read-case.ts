import type { z } from 'zod'
import { suggestName, ValueError } from '../formula/value-error.ts'
import { MeshFault } from '../mesh/element-mesh.ts'
import { MODELS } from '../models/catalogue.ts'
import type { Model } from '../models/model.ts'
import { CASE_FORMAT } from '../models/schema/common.ts'
import { describe, isMapping, type Field } from '../models/schema/field.ts'
import { formatPath, InputError, type Path } from '../models/schema/input-error.ts'
import { Room } from '../models/schema/room.ts'
import { Scope, type FileReader } from '../models/schema/scope.ts'
import type { Simulation } from '../models/simulation.ts'
import { CaseText } from './case-text.ts'
import { withFileDigests } from './file-digests.ts'
import { implausibleValues } from './plausibility.ts'
import type { Fault, Problem } from './problem.ts'
import { schemaFaults } from './schema-faults.ts'
import { readSetting, withSetting } from './settings.ts'
import { withTablesInlined } from './tables/inlined.ts'

/** Keys that a case of any model may have, and that a later layer gives their meaning. */
export interface Extension {
  readonly schema: z.ZodObject
  /** `written` is the case with its settings made, and `form` its model's. Throws an `InputError`. */
  apply(keys: unknown, simulation: Simulation, context: { written: unknown; form: Field }): Simulation
}

export interface ReadOptions {
  /** Each a `PATH=VALUE` that overrides the text. */
  readonly settings?: readonly string[]
  readonly readFile?: FileReader
  readonly extension?: Extension
  /** Bytes. A case that would need more is refused. */
  readonly memory?: number
}

export type CaseReading =
  | { readonly ok: true; readonly simulation: Simulation }
  | { readonly ok: false; readonly problems: readonly Problem[] }

export const noFiles: FileReader = (name) => {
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

/** The simulation with more warnings, which come first, before the run and in its outcome. */
export function withWarnings(
  simulation: Omit<Simulation, 'warnings'> & Partial<Simulation>,
  more: readonly string[],
): Simulation {
  return {
    ...simulation,
    warnings: [...more, ...(simulation.warnings ?? [])],
    *run(...options) {
      for (const event of simulation.run(...options)) {
        yield event.type === 'end'
          ? { ...event, outcome: { ...event.outcome, warnings: [...more, ...event.outcome.warnings] } }
          : event
      }
    },
  }
}

function prepare(
  given: unknown,
  { readFile = noFiles, extension, memory }: ReadOptions,
): Simulation | Fault[] {
  try {
    const model = modelOf(given)
    const form = describe(model.schema)
    const isExtra = ([key]: [string, unknown]) => Object.hasOwn(extension?.schema.shape ?? {}, key)
    const entries = Object.entries(given as object)
    const [own, extras] = [entries.filter((entry) => !isExtra(entry)), entries.filter(isExtra)].map((part) =>
      Object.fromEntries(part),
    )
    const notes: Scope['warnings'] = []
    const written = withTablesInlined(form, own, readFile, (path, message) => notes.push({ path, message }))
    const parsed = model.schema.safeParse(written)
    if (!parsed.success)
      return schemaFaults(form, written, parsed.error.issues, Object.keys(extension?.schema.shape ?? {}))
    const texts = new Map<string, string>()
    const recording = (name: string) => {
      const text = readFile(name)
      texts.set(name, text)
      return text
    }
    const scope = new Scope(parsed.data, recording, new Room(model.bytesPerCell?.(parsed.data), memory))
    const prepared = withFileDigests(model.prepare(parsed.data, scope), texts)
    // The size of a grid from a file is known only now.
    if (model.bytesPerCell) scope.room.require([], prepared.layout.cells)
    scope.warnOfUnusedParameters()
    const simulation = withWarnings(
      prepared,
      [...notes, ...implausibleValues(form, written), ...scope.warnings].map(
        ({ path, message }) => `${formatPath(path)}: ${message}`,
      ),
    )
    if (!extension || Object.keys(extras).length === 0) return simulation
    const keys = extension.schema.safeParse(extras)
    return keys.success
      ? extension.apply(keys.data, simulation, { written, form })
      : schemaFaults(describe(extension.schema), extras, keys.error.issues)
  } catch (error) {
    if (error instanceof MeshFault)
      return [
        {
          path: ['geometry'],
          cause: `A cell ${error.message}.`,
          mend: 'Check the sizes, and give cells that are less thin.',
        },
      ]
    if (!(error instanceof InputError)) throw error
    return [{ path: error.path, cause: error.message, mend: error.mend }]
  }
}

/** Checks the text of a case, and gives what can be run or else every fault found, in the order of the text. */
export function readCase(text: string, { settings = [], ...options }: ReadOptions = {}): CaseReading {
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

  const result = prepare(written, options)
  if (!Array.isArray(result)) return { ok: true, simulation: result }
  const overlap = (a: Path, b: Path) => a.every((key, at) => at >= b.length || key === b[at])
  const problems = result.map((fault) => ({
    ...fault,
    ...source.positionOf(fault.path),
    setting: made.findLast(({ path }) => fault.path.length > 0 && overlap(path, fault.path))?.setting,
  }))
  return { ok: false, problems: problems.sort((a, b) => a.line - b.line) }
}
