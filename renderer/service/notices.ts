import { shallowRef } from 'vue'
import { ValueError } from '../../core/formula/value-error.ts'
import type { Failure } from '../../main/service/api.ts'

export interface Notice extends Failure {
  readonly tone: 'good' | 'bad'
}

/** ms that good news stays. A failure stays until it is dismissed. */
const GLANCE = 5000
const MAX_NOTICES = 4

export const notices = shallowRef<readonly Notice[]>([])

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice)
}

function show(notice: Notice): void {
  notices.value = [...notices.value.filter(({ cause }) => cause !== notice.cause), notice].slice(-MAX_NOTICES)
}

export function asFailure(error: unknown): Failure {
  if (error instanceof ValueError) return { cause: error.message, mend: error.mend }
  console.error(error)
  return { cause: `The window met a fault of its own: ${String(error)}`, mend: 'Please report it.' }
}

export const showFailure = ({ cause, mend }: Failure): void => show({ tone: 'bad', cause, mend })
export const notify = (error: unknown): void => showFailure(asFailure(error))

export function announce(news: string): void {
  const notice: Notice = { tone: 'good', cause: news, mend: '' }
  show(notice)
  setTimeout(() => dismiss(notice), GLANCE)
}
