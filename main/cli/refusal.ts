export const EXIT = { finished: 0, fault: 1, badInput: 2, gaveUp: 3 } as const

/** Bad input. Its message is printed as it is, with no stack trace. */
export class Refusal extends Error {
  static of(cause: string, mend: string): Refusal {
    return new Refusal(`${cause}\n  Mend: ${mend}`)
  }
}
