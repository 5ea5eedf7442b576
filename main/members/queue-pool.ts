import { ValueError } from '../../core/formula/value-error.ts'
import type { MemberPool, MemberResult, MemberTask } from '../../core/studies/member.ts'
import type { Failure } from '../solver/failure.ts'
import { Lines, threadEntry } from './line.ts'

export type FromQueue = { readonly at: number; readonly result: MemberResult } | Failure

/** Runs members on whichever workers listen to the Redis at `address`. */
export function queuePool(address: string): MemberPool {
  const lines = new Lines<readonly MemberTask[], FromQueue>()
  lines.start(threadEntry('queue-thread'), address)
  return {
    *run(tasks) {
      lines.send(0, tasks)
      for (let left = tasks.length; left > 0;) {
        const message = lines.receive()?.message
        if (message && 'cause' in message) throw new ValueError(message.cause, message.mend)
        if (message) left--
        yield message && [message.at, message.result]
      }
    },
    close: () => lines.close(),
  }
}
