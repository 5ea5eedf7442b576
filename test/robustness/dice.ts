import { randomNumbers } from '../../core/maths/random.ts'

const rounded = (value: number) => Number(value.toPrecision(3))

/** Draws that a seed fixes, to three digits so that a case can be read. */
export class Dice {
  private readonly next: () => number

  constructor(seed: number) {
    this.next = randomNumbers(seed)
  }

  between(low: number, high: number): number {
    return rounded(low + (high - low) * this.next())
  }

  /** Evenly in the logarithm. */
  across(low: number, high: number): number {
    return rounded(low * (high / low) ** this.next())
  }

  /** Both ends included. */
  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.next())
  }

  chance(share: number): boolean {
    return this.next() < share
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)]
  }

  /** A part that this share of the cases have. */
  maybe<T>(share: number, make: () => T): T | undefined {
    return this.chance(share) ? make() : undefined
  }
}
