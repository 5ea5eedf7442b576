// The entry of a thread that runs members, one at a time. Its first message, null, says that it has started.
import { failedMember, runMember, type MemberTask } from '../../core/studies/member.ts'
import { ownLine } from './line.ts'

const { port, reply } = ownLine()

port.on('message', (task: MemberTask) => {
  try {
    reply(runMember(task))
  } catch (error) {
    reply(failedMember(`Porefront met a fault of its own: ${String(error)}`))
  }
})
reply(null)
