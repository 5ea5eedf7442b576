import { digestOf, type Checkpoint } from '../models/checkpoint.ts'
import type { Simulation } from '../models/simulation.ts'

type Prepared = Omit<Simulation, 'warnings'>

/** Makes checkpoints remember the text of the case's files, which only the reader sees, and refuses to misuse one. */
export function withFileDigests(prepared: Prepared, texts: ReadonlyMap<string, string>): Prepared {
  let digests: Checkpoint['files'] | undefined
  const files = () =>
    (digests ??= Object.fromEntries([...texts].map(([name, text]) => [name, digestOf(text)])))

  function objectionTo(checkpoint: Checkpoint): string | undefined {
    if (!prepared.objectionTo)
      return 'This model and method cannot go on from a checkpoint. Run the case from its start.'
    const changed = [...texts.keys()].find(
      (name) => Object.hasOwn(checkpoint.files, name) && checkpoint.files[name] !== files()[name],
    )
    return (
      prepared.objectionTo(checkpoint) ??
      (changed && `The file "${changed}" differs from the run's. Restore it, or run the case from its start.`)
    )
  }

  return {
    ...prepared,
    objectionTo,
    *run(options = {}) {
      const objection = options.resume && objectionTo(options.resume)
      if (objection) throw new Error(objection)
      for (const event of prepared.run(options)) {
        yield event.type === 'frame' && event.checkpoint
          ? { ...event, checkpoint: { ...event.checkpoint, files: files() } }
          : event
      }
    },
  }
}
