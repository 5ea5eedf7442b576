import { InputError } from '../schema/input-error.ts'
import type { HeapInput } from './schema.ts'
import { findPond } from './stages.ts'

type PondInput = NonNullable<HeapInput['ponds']>[string]

export interface Pond extends PondInput {
  readonly name: string
  /** The position of the pond that takes its overflow, or −1. */
  readonly spillsInto: number
}

export interface PondPlan {
  readonly ponds: readonly Pond[]
  readonly plant?: { readonly from: number; readonly to: number; readonly bleed: number }
}

export function readPonds(input: HeapInput): PondPlan | undefined {
  const ponds = Object.entries(input.ponds ?? {}).map(([name, given], at): Pond => {
    const path = ['ponds', name]
    for (const key of ['volume', 'keepAbove'] as const) {
      if ((given[key] ?? 0) > given.capacity)
        throw new InputError([...path, key], 'It is more than the capacity.', 'Lower it.')
    }
    const spillsInto =
      given.overflowTo === undefined ? -1 : findPond(input, given.overflowTo, [...path, 'overflowTo'])
    if (spillsInto >= 0 && spillsInto <= at) {
      throw new InputError(
        [...path, 'overflowTo'],
        'Overflow runs down the list of ponds, never up.',
        `List ${given.overflowTo} after ${name}.`,
      )
    }
    return { ...given, name, spillsInto }
  })
  const { plant } = input
  const end = (key: 'from' | 'to', name: string) => findPond(input, name, ['plant', key])
  const resolved = plant && { from: end('from', plant.from), to: end('to', plant.to), bleed: plant.bleed }
  return ponds.length > 0 ? { ponds, plant: resolved } : undefined
}
