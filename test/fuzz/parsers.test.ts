import { expect, test } from 'vitest'
import { ValueError } from '../../core/formula/value-error.ts'
import { mutator } from './mutations.ts'
import { PARSERS } from './parsers.ts'

/** FUZZ multiplies the number of inputs. */
const SCALE = Number(process.env.FUZZ ?? 1)
const COUNTS = { cases: 300, settings: 150, workbooks: 300 }

test.each(Object.entries(PARSERS))(
  'damaged %s are read or refused, and crash nothing',
  (name, { input, read }) => {
    const crashes: string[] = []
    const outcomes = new Set<boolean>()
    for (let seed = 1; seed <= SCALE * (COUNTS[name] ?? 1000); seed++) {
      const damaged = input(mutator(seed))
      try {
        outcomes.add(read(damaged)?.ok !== false)
      } catch (error) {
        if (error instanceof ValueError) outcomes.add(false)
        else crashes.push(`seed ${seed}: ${error.stack}`)
      }
    }
    expect(crashes.slice(0, 3)).toEqual([])
    // Both ends are reached, so the samples are sound and the damage is real.
    expect(outcomes.size).toBe(2)
  },
  SCALE * 120_000,
)
