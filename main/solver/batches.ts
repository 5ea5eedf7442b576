import type { RunEvent } from '../../core/models/simulation.ts'
import type { Batch } from '../store/recorder.ts'
import { FrameBuffer } from './frame-buffer.ts'

/** ms. Each batch is a transaction, which waits for the disk. */
const PAUSE = 200
const MAX_BYTES = 2e6

/**
 * Gathers a run's events. A frame waits only if others were sent a moment ago, so a slow run saves each at once.
 * A batch must be saved or copied before the next is asked for.
 */
export function* inBatches(
  events: Iterable<RunEvent>,
  now = () => performance.now(),
): Generator<Batch, void> {
  const waiting = new FrameBuffer()
  let checkpoint: Batch['checkpoint']
  let sentAt = -Infinity
  let framesSentAt = -Infinity
  for (const event of events) {
    if (event.type === 'end') {
      yield { time: event.outcome.time, frames: waiting.take(), checkpoint, outcome: event.outcome }
      return
    }
    if (event.type === 'frame') {
      waiting.add(event.frame)
      checkpoint = event.checkpoint ?? checkpoint
    }
    const hasFrames = waiting.bytes > 0
    if (waiting.bytes < MAX_BYTES && now() - (hasFrames ? framesSentAt : sentAt) < PAUSE) continue
    yield { time: event.type === 'frame' ? event.frame.time : event.time, frames: waiting.take(), checkpoint }
    sentAt = now()
    if (hasFrames) framesSentAt = sentAt
    checkpoint = undefined
  }
  throw new Error('The run ended without an outcome.')
}
