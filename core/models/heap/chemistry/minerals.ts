import { formatNumber } from '../../../formula/kinds.ts'
import { suggestName } from '../../../formula/value-error.ts'
import { InputError, type Path } from '../../schema/input-error.ts'
import { checkIdentifier, type Scope } from '../../schema/scope.ts'
import type { HeapGeometry } from '../geometry.ts'
import { byCell, type Ores } from '../ores.ts'
import type { HeapInput } from '../schema.ts'
import { findSolute, type Species } from './species.ts'

/** The shares of a sieve analysis may miss one by this much, from rounding and losses. */
const SIEVE_SLACK = 0.01
const MAX_CLASSES = 20

export interface SizeClass {
  /** m; not a number without a sieve. */
  readonly radius: number
  /** Of the ore's mass. */
  readonly share: number
}

export interface Mineral {
  readonly name: string
  readonly metal?: { readonly species: Species; readonly atoms: number }
  /** mol per bulk volume before any cure, by cell. */
  readonly moles: Float64Array
  /** The share of those moles that is in each size class, and that which is there and can be reached. */
  readonly spread: readonly number[]
  readonly reachable: readonly number[]
  /** The share of what can be reached that a cure has leached. */
  readonly cured: number
}

/** Each class has the geometric mean of its two openings. Above the top sieve lies one √2 wider; the pan has half the last. */
export function readSizes({ sieve }: HeapInput): SizeClass[] {
  if (!sieve) return [{ radius: NaN, share: 1 }]
  const total = sieve.reduce((sum, { retained }) => sum + retained, 0)
  if (Math.abs(total - 1) > SIEVE_SLACK) {
    throw new InputError(
      ['sieve'],
      `What is retained adds up to ${formatNumber(100 * total)} %.`,
      'Give each sieve its own share, not the running total, with the pan as opening 0.',
    )
  }
  if (sieve.length > MAX_CLASSES)
    throw new InputError(['sieve'], `It has more than ${MAX_CLASSES} rows.`, 'Merge some.')
  return sieve.map(({ opening, retained }, at) => {
    const above = at > 0 ? sieve[at - 1].opening : Math.SQRT2 * opening
    if (opening >= above)
      throw new InputError(
        ['sieve', at, 'opening'],
        'The openings do not fall at this row.',
        'List the sieves from coarse to fine.',
      )
    return { radius: (opening > 0 ? Math.sqrt(opening * above) : above / 2) / 2, share: retained / total }
  })
}

function bySize(
  given: number | readonly number[] | undefined,
  sizes: readonly SizeClass[],
  path: Path,
): number[] {
  if (typeof given !== 'object') return sizes.map(() => given ?? 1)
  if (given.length === sizes.length) return [...given]
  throw new InputError(
    path,
    `It has ${given.length} entries for ${sizes.length} size classes.`,
    'Give one for each row of the sieve.',
  )
}

export function readMinerals(
  input: HeapInput,
  {
    geometry,
    ores,
    species,
    sizes,
  }: { geometry: HeapGeometry; ores: Ores; species: readonly Species[]; sizes: readonly SizeClass[] },
  scope: Scope,
): Mineral[] {
  const names = Object.keys(input.minerals ?? {})
  const converted = new Map(Object.entries(input.initial.converted ?? {}))
  for (const name of converted.keys()) {
    if (!names.includes(name))
      throw new InputError(
        ['initial', 'converted', name],
        `"${name}" is not a mineral.`,
        suggestName(name, names),
      )
  }
  return Object.entries(input.minerals ?? {}).map(([name, given]) => {
    const path = ['minerals', name]
    checkIdentifier(path, name)
    if (species.some((one) => one.name === name))
      throw new InputError(path, 'A species has this name too.', 'Choose another.')
    // One that only reactions make is counted in moles throughout.
    const isAbsent = given.grade.form === 'constant' && given.grade.value === 0
    if (isAbsent && given.molarMass !== undefined)
      scope.warn([...path, 'molarMass'], 'It has no effect, since the grade is zero.')
    if (
      given.metal === undefined ? given.molarMass === undefined && !isAbsent : given.molarMass !== undefined
    ) {
      throw new InputError(
        path,
        'A mineral takes a metal or a molarMass, to say what its grade counts.',
        'Give one of the two.',
      )
    }
    if (given.metal === undefined && given.metalAtoms !== undefined) {
      throw new InputError(
        [...path, 'metalAtoms'],
        'The mineral has no metal.',
        'Remove it, or name the metal.',
      )
    }
    const metal =
      given.metal === undefined
        ? undefined
        : { species: findSolute(species, given.metal, [...path, 'metal']), atoms: given.metalAtoms ?? 1 }
    const molarMass = metal ? metal.atoms * metal.species.molarMass : (given.molarMass ?? 1)
    const [grade, density] = [scope.law(given.grade), ores.dryDensity('grades')]

    const spread = bySize(given.enrichment, sizes, [...path, 'enrichment']).map(
      (richness, at) => richness * sizes[at].share,
    )
    const total = spread.reduce((a, b) => a + b)
    if (total === 0)
      throw new InputError([...path, 'enrichment'], 'No size class holds the mineral.', 'Give one a grade.')
    const reachable = bySize(given.leachable, sizes, [...path, 'leachable']).map(
      (share, at) => (share * spread[at]) / total,
    )
    const [cure, open] = [converted.get(name) ?? 0, reachable.reduce((a, b) => a + b)]
    if (cure > open + 1e-12) {
      throw new InputError(
        ['initial', 'converted', name],
        `Only ${formatNumber(100 * open)} % of the mineral is leachable.`,
        'Lower it.',
      )
    }
    const moles = byCell(geometry, () => grade).map((share, cell) => (share * density(cell)) / molarMass)
    return {
      name,
      metal,
      moles,
      spread: spread.map((part) => part / total),
      reachable,
      cured: cure === 0 ? 0 : Math.min(1, cure / open),
    }
  })
}
