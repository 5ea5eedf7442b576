import { ValueError } from '../../../core/formula/value-error.ts'

/** The cause and the mend with which `read` refuses a value. */
export function refusal(read: () => unknown): string {
  try {
    read()
  } catch (error) {
    if (error instanceof ValueError) return `${error.message} ${error.mend}`
    throw error
  }
  throw new Error('The value was accepted.')
}
