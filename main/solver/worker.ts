// The entry of a worker process: an Electron utility process, or a child of plain Node.
import type { ParentPort } from 'electron'
import { resultOf } from './failure.ts'
import { applyCell, detail } from './fine-scale.ts'
import { check, exportFile, run } from './jobs.ts'
import type { FromWorker, ToWorker } from './protocol.ts'
import { table, verification, verificationPdf, verifications } from './study-jobs.ts'

const { parentPort } = process as { parentPort?: ParentPort }
let onSaved: (() => void) | undefined

function send(message: FromWorker): void {
  if (parentPort) parentPort.postMessage(message)
  // It fails only if the parent is gone.
  else process.send?.(message, (error: Error | null) => error && process.exit(1))
}

function perform(job: Exclude<ToWorker, { type: 'saved' }>): unknown {
  if (job.type === 'check') return check(job.task)
  if (job.type === 'detail') return detail(job.task)
  if (job.type === 'applyCell') return applyCell(job.task)
  if (job.type === 'table') return table(job.task)
  if (job.type === 'verifications') return verifications()
  if (job.type === 'verification') return verification(job.task)
  if (job.type === 'verificationPdf') return verificationPdf(job.task)
  if (job.type === 'export') return exportFile(job.task)
  return run(
    job.task,
    (batch) =>
      new Promise((resolve) => {
        onSaved = resolve
        send({ type: 'batch', batch })
      }),
  )
}

function receive(message: ToWorker): void {
  if (message.type === 'saved') onSaved?.()
  else void resultOf(() => perform(message)).then((result) => send({ type: 'done', result }))
}

// A utility process would only warn, and leave the service waiting.
process.on('unhandledRejection', (reason) => {
  console.error(reason)
  process.exit(1)
})
if (parentPort) parentPort.on('message', ({ data }) => receive(data as ToWorker))
else process.on('message', receive).on('disconnect', () => process.exit())
