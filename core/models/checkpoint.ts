import manifest from '../../package.json' with { type: 'json' }
import type { SavedIntegrator } from '../schemes/finite-volume/integrator.ts'
import type { CommonInput } from './schema/common.ts'

/** A run at a report time, as plain data from which it can go on. */
export interface Checkpoint {
  /** Of the product. Another version may mean something else by the rest. */
  readonly version: string
  /** s */
  readonly time: number
  /** Digests of the case: of each key that the past depends on, and of each file. */
  readonly keys: Readonly<Record<string, number>>
  readonly files: Readonly<Record<string, number>>
  /** The stages that have begun: a digest of what each applies, and when it was to end. */
  readonly stages: readonly { readonly digest: number; readonly end: number }[]
  /** How many unknowns, results and accounts the equations have. */
  readonly shape: string
  /** The series at each report time so far. */
  readonly rows: readonly (readonly number[])[]
  readonly integrator: SavedIntegrator
}

type Identity = Pick<Checkpoint, 'version' | 'keys' | 'stages' | 'shape'>

/** They say nothing of what has happened. `cycles` shows in the schedule, which comes with them written out. */
const FREE_KEYS = new Set(['title', 'display', 'report', 'schedule', 'cycles'])
/** Times closer than this share of their size are one time, apart only by rounding. */
export const SAME_INSTANT = 1e-11

/** 53 bits, from two runs of FNV-1a with different primes. It guards against mistakes, not against forgery. */
function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9]
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193)
    high = Math.imul(high ^ text.charCodeAt(at), 0x5bd1e995)
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0)
}

/** The order of a mapping counts, since that of components or species is the order of the unknowns. */
export function digestOf(value: unknown, known = new Map<object, number>()): number {
  if (typeof value !== 'object' || value === null) return hash(String(value))
  let digest = known.get(value)
  if (digest === undefined) {
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value)
    const given = entries.filter(([, part]) => part !== undefined)
    digest = hash(given.map(([key, part]) => `${String(key)}:${digestOf(part, known)}`).join())
    known.set(value, digest)
  }
  return digest
}

export function identityOf(input: CommonInput, shape: string): Identity {
  const fixed = Object.entries(input).filter(([key, value]) => !FREE_KEYS.has(key) && value !== undefined)
  let end = 0
  return {
    version: manifest.version,
    keys: Object.fromEntries(fixed.map(([key, value]) => [key, digestOf(value)])),
    stages: input.schedule.map((stage) => ({
      digest: digestOf({ ...stage, for: 0 }),
      end: (end += stage.for),
    })),
    shape,
  }
}

/** Why a case cannot go on from a checkpoint, and the mend. `when` words a time. */
export function objection(
  own: Identity,
  saved: Checkpoint,
  when: (time: number) => string,
): string | undefined {
  if (saved.version !== own.version)
    return `The checkpoint was made by Porefront ${saved.version}, and this is ${own.version}. Run the case from its start.`
  const changed = Object.keys({ ...own.keys, ...saved.keys }).filter(
    (key) => own.keys[key] !== saved.keys[key],
  )
  if (changed.length > 0) {
    return (
      `The case differs from the run's in ${changed.map((key) => `"${key}"`).join(', ')}. ` +
      'Change only the title, the report and what the schedule has yet to do, or run the case from its start.'
    )
  }
  const slack = SAME_INSTANT * saved.time
  const past = saved.stages.findIndex(({ digest, end }, at) => {
    const stage = own.stages.at(at)
    if (stage?.digest !== digest) return true
    return at + 1 < saved.stages.length ? Math.abs(stage.end - end) > slack : stage.end < saved.time - slack
  })
  if (past >= 0)
    return `Stage ${past + 1} of "schedule" differs from the run's before ${when(saved.time)}. Change only what comes after that.`
  if (!own.stages.some(({ end }) => end > saved.time + slack))
    return `The run has reached the end of "schedule", at ${when(saved.time)}. Lengthen the last stage, or add one.`
  if (own.shape !== saved.shape)
    return 'The new "schedule" needs other equations or outputs than the run had. Run the case from its start.'
  return undefined
}
