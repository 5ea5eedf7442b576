import { ValueError } from '../../core/formula/value-error.ts'
import { OutOfMemoryError } from '../../core/kernels/arena.ts'

export interface Failure {
  readonly cause: string
  readonly mend: string
}

/** An error as plain data, which keeps its fields across a process boundary. */
export type Result<T> = { readonly ok: true; readonly value: T } | ({ readonly ok: false } & Failure)

export function failureOf(error: unknown): Failure {
  if (error instanceof ValueError) return { cause: error.message, mend: error.mend }
  if (error instanceof OutOfMemoryError) return { cause: error.message, mend: 'Use fewer cells.' }
  console.error(error)
  return {
    cause: `Porefront met a fault of its own: ${String(error)}`,
    mend: 'Please report it, with the case.',
  }
}

export async function resultOf<T>(action: () => T | Promise<T>): Promise<Result<T>> {
  try {
    return { ok: true, value: await action() }
  } catch (error) {
    return { ok: false, ...failureOf(error) }
  }
}
