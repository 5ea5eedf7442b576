import type { Frame, RunEvent } from '../../core/models/simulation.ts'
import type { Batch } from '../store/recorder.ts'

/** ms. Each batch is a transaction, which waits for the disk. */
const PAUSE = 200
const MAX_BYTES = 2e6

/** Gathers a run's events. A frame waits only if others were sent a moment ago, so a slow run saves each at once. */
export function* inBatches(
  events: Iterable<RunEvent>,
  now = () => performance.now(),
): Generator<Batch, void> {
  let frames: Frame[] = []
  let checkpoint: Batch['checkpoint']
  let bytes = 0
  let sentAt = -Infinity
  let framesSentAt = -Infinity
  for (const event of events) {
    if (event.type === 'end') {
      yield { time: event.outcome.time, frames, checkpoint, outcome: event.outcome }
      return
    }
    if (event.type === 'frame') {
      frames.push(event.frame)
      checkpoint = event.checkpoint ?? checkpoint
      bytes += event.frame.fields.reduce((sum, field) => sum + field.byteLength, 0)
    }
    const moment = now()
    if (bytes < MAX_BYTES && moment - (frames.length > 0 ? framesSentAt : sentAt) < PAUSE) continue
    yield { time: event.type === 'frame' ? event.frame.time : event.time, frames, checkpoint }
    sentAt = now()
    if (frames.length > 0) framesSentAt = sentAt
    frames = []
    checkpoint = undefined
    bytes = 0
  }
  throw new Error('The run ended without an outcome.')
}
