import { onScopeDispose } from 'vue'
import { ValueError } from '../../core/formula/value-error.ts'
import type { AnswerOf, Api, Operation, RequestOf, Result, ServiceEvent } from '../../main/service/api.ts'
import { httpApi } from './http-api.ts'

/** The desktop's preload puts the bridge there. */
const api = (window as { porefront?: Api }).porefront ?? httpApi()
const listeners = new Set<(event: ServiceEvent) => void>()
api.listen((event) => listeners.forEach((listener) => listener(event)))

/**
 * Throws a failure as a `ValueError`, which is shown as a notice if nobody catches it.
 * The request must be plain data: Vue's reactive objects cannot cross the bridge.
 */
export async function ask<Name extends Operation>(
  name: Name,
  request: RequestOf<Name>,
): Promise<AnswerOf<Name>> {
  const call = api[name] as (request: RequestOf<Name>) => Promise<Result<AnswerOf<Name>>>
  const result = await call(request)
  if (result.ok) return result.value
  throw new ValueError(result.cause, result.mend)
}

/** Until the calling component or store ends. */
export function onServiceEvent<Type extends ServiceEvent['type']>(
  type: Type,
  react: (event: Extract<ServiceEvent, { type: Type }>) => unknown,
): void {
  const listener = (event: ServiceEvent) => {
    if (event.type === type) react(event as Extract<ServiceEvent, { type: Type }>)
  }
  listeners.add(listener)
  onScopeDispose(() => listeners.delete(listener))
}
