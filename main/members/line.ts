import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  workerData,
  type MessagePort,
} from 'node:worker_threads'

/** ms that a wait lasts at most, so that a caller can show progress or stop. */
const PATIENCE = 200

interface Ends {
  readonly port: MessagePort
  readonly bell: Int32Array
  readonly settings: unknown
}

/** The entry of a thread: beside this file in the source, and beside the bundle once built. */
export const threadEntry = (name: string): URL =>
  new URL(`./${name}.${import.meta.url.endsWith('.ts') ? 'ts' : 'js'}`, import.meta.url)

/** Threads whose messages can be waited for without an event loop, which a running simulation does not turn. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a port itself is untyped
export class Lines<Sent, Received> {
  private readonly bell = new Int32Array(new SharedArrayBuffer(4))
  private readonly threads: { worker: Worker; port: MessagePort }[] = []

  get count(): number {
    return this.threads.length
  }

  start(entry: URL, settings?: unknown): void {
    const { port1, port2 } = new MessageChannel()
    const ends: Ends = { port: port2, bell: this.bell, settings }
    const worker = new Worker(entry, { workerData: ends, transferList: [port2], execArgv: [] })
    // A thread that fails to start is noticed by its silence.
    worker.on('error', () => undefined).unref()
    this.threads.push({ worker, port: port1 })
  }

  send(thread: number, message: Sent): void {
    this.threads[thread].port.postMessage(message)
  }

  /** The next message and its thread, or nothing after a short while. */
  receive(): { thread: number; message: Received } | undefined {
    for (let pass = 0; pass < 2; pass++) {
      const rung = Atomics.load(this.bell, 0)
      for (const [thread, { port }] of this.threads.entries()) {
        const received = receiveMessageOnPort(port)
        if (received) return { thread, message: received.message as Received }
      }
      if (pass === 0) Atomics.wait(this.bell, 0, rung, PATIENCE)
    }
    return undefined
  }

  close(): void {
    for (const { worker, port } of this.threads.splice(0)) {
      port.close()
      void worker.terminate()
    }
  }
}

/** The other end, inside a thread. */
export function ownLine(): { settings: unknown; port: MessagePort; reply: (message: unknown) => void } {
  const { port, bell, settings } = workerData as Ends
  function reply(message: unknown): void {
    port.postMessage(message)
    Atomics.add(bell, 0, 1)
    Atomics.notify(bell, 0)
  }
  return { settings, port, reply }
}
