import { z } from 'zod'
import { ValueError } from '../../core/formula/value-error.ts'
import { failureOf, resultOf } from '../solver/failure.ts'
import type { Access } from '../store/project-file.ts'
import type { AnswerOf, Operation, Result, ServiceEvent } from './api.ts'
import { Context } from './context.ts'
import type { Host } from './host.ts'
import { caseHandlers } from './operations/cases.ts'
import type { Handler, Handlers } from './operations/handler.ts'
import { fineScaleHandlers } from './operations/fine-scale.ts'
import { runHandlers } from './operations/runs.ts'
import { studyHandlers } from './operations/studies.ts'
import { workspaceHandlers } from './operations/workspace.ts'

const HANDLERS: Handlers = {
  ...workspaceHandlers,
  ...caseHandlers,
  ...runHandlers,
  ...fineScaleHandlers,
  ...studyHandlers,
}

/** The one service behind IPC and HTTP. */
export class Service {
  private readonly context: Context

  constructor(host: Host) {
    this.context = new Context(host)
  }

  /** Whether runs of this process have yet to end. */
  get isBusy(): boolean {
    return this.context.current?.queue.isBusy ?? false
  }

  /** For a request from the page, which is not trusted. It never throws. */
  call<Name extends Operation>(name: Name, request: unknown): Promise<Result<AnswerOf<Name>>> {
    const handler: Handler<Name> = HANDLERS[name]
    return resultOf(() => {
      const parsed = handler.request.safeParse(request)
      if (parsed.success) return handler.answer(parsed.data, this.context)
      throw new ValueError(
        `The request is not valid: ${z.prettifyError(parsed.error)}`,
        'Correct it and try again.',
      )
    })
  }

  /** For a path that the user gave to a front, never one from the page. Throws a `ValueError`. */
  openProject(path: string, access: Access): void {
    this.context.open(path, access)
  }

  /** Opens the given project, or else that of last time. If it fails, the start screen says why. */
  resume(path = this.context.settings.values.recent.at(0)): void {
    try {
      if (path !== undefined) this.openProject(path, 'open')
    } catch (error) {
      this.context.notice = failureOf(error)
    }
  }

  /** Gives the function that ends the listening. */
  listen(listener: (event: ServiceEvent) => void): () => void {
    this.context.listeners.add(listener)
    return () => this.context.listeners.delete(listener)
  }

  /** Runs that have not ended are marked as interrupted. */
  close(): void {
    this.context.close()
  }
}
