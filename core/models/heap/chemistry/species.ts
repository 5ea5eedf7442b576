import { suggestName } from '../../../formula/value-error.ts'
import { InputError, type Path } from '../../schema/input-error.ts'
import { checkIdentifier, type Law, type Scope } from '../../schema/scope.ts'
import type { HeapInput } from '../schema.ts'
import type { Concentrations } from './schema.ts'

/** m²/s, of oxygen in air. */
const GAS_DIFFUSIVITY = 2e-5
/** The names of balances that every heap may have. */
const RESERVED_NAMES = ['solution', 'air', 'energy', 'ponds']

export interface Species {
  readonly name: string
  readonly molarMass: number
  readonly diffusivity: number
  readonly sorption?: { readonly kd: Law; readonly instant: number; readonly rate: number }
  readonly gas?: { readonly inAir: number; readonly solubility: Law }
}

export function readSpecies(input: HeapInput, scope: Scope): Species[] {
  return Object.entries(input.species ?? {}).map(([name, { molarMass, diffusivity, sorption, gas }]) => {
    const path = ['species', name]
    checkIdentifier(path, name)
    if (RESERVED_NAMES.includes(name))
      throw new InputError(path, 'A balance of the heap has this name.', 'Choose another.')
    if (gas && sorption)
      throw new InputError([...path, 'sorption'], 'A gas is not sorbed.', 'Remove one of the two.')
    if (sorption && sorption.instant < 1 !== (sorption.rate !== undefined)) {
      throw new InputError(
        [...path, 'sorption'],
        'A rate goes with sites that are not instant.',
        'Give both a rate and an instant share below 1, or neither.',
      )
    }
    return {
      ...{ name, molarMass, diffusivity: diffusivity ?? (gas ? GAS_DIFFUSIVITY : 0) },
      sorption: sorption && {
        kd: scope.law(sorption.kd, [`c.${name}`, 'T']),
        instant: sorption.instant,
        rate: sorption.rate ?? 0,
      },
      gas: gas && { inAir: gas.inAir, solubility: scope.law(gas.solubility) },
    }
  })
}

/** A dissolved species by its name, which stands at `path`. */
export function findSolute(species: readonly Species[], name: string, path: Path): Species {
  const found = species.find((one) => one.name === name)
  if (found?.gas)
    throw new InputError(path, `${name} is a gas, and its concentration follows from the air.`, 'Remove it.')
  if (found) return found
  const mend =
    species.length > 0
      ? suggestName(
          name,
          species.map((one) => one.name),
        )
      : 'Define it under "species".'
  throw new InputError(path, `"${name}" is not a known species.`, mend)
}

/** mol/m³ of each species; zero for one that is not listed. */
export type Liquor = (species: Species) => number

export function readLiquor(
  given: Concentrations | undefined,
  species: readonly Species[],
  scope: Scope,
): Liquor {
  const moles = new Map(
    Object.entries(given ?? {}).map(([name, { value, kind }]) => {
      const solute = findSolute(species, name, scope.pathOf(given ?? {}, name))
      return [solute, kind === 'concentration' ? value : value / solute.molarMass]
    }),
  )
  return (one) => moles.get(one) ?? 0
}
