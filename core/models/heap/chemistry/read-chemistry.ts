import type { Scope } from '../../schema/scope.ts'
import type { HeapGeometry } from '../geometry.ts'
import type { Ores } from '../ores.ts'
import type { HeapInput } from '../schema.ts'
import { readMinerals, readSizes, type Mineral, type SizeClass } from './minerals.ts'
import { readReactions, usesSize, type Reaction } from './reactions.ts'
import { findSolute, readLiquor, readSpecies, type Liquor, type Species } from './species.ts'

/** A usual share of the bulk volume that solution fills. */
export const USUAL_WATER_CONTENT = 0.1
/** A leach liquor holds about this share of what its ore would give if it dissolved at once. */
const USUAL_DISSOLVED = 0.03

export interface Chemistry {
  readonly species: readonly Species[]
  readonly sizes: readonly SizeClass[]
  readonly minerals: readonly Mineral[]
  readonly reactions: readonly Reaction[]
  readonly initial: Liquor
  /** By stage, and by pond. */
  readonly feeds: readonly Liquor[]
  readonly contents: readonly Liquor[]
  /** The share that the plant takes out, and the moles that it gives back per mole taken. */
  readonly extracted: ReadonlyMap<Species, number>
  readonly returned: ReadonlyMap<Species, number>
  readonly feelsTemperature: boolean
  /** An amount that counts as large: mol per m³ of solution for a solute, and of bed for a mineral. */
  scaleOf(part: Species | Mineral): number
}

/** What is given, or what the reactions can make of that. */
function scalesOf(
  parts: Pick<Chemistry, 'species' | 'minerals' | 'reactions'>,
  liquors: readonly Liquor[],
): Map<Species | Mineral, number> {
  const { species, minerals, reactions } = parts
  const scales = new Map<Species | Mineral, number>([
    ...species.map((one) => [one, Math.max(0, ...liquors.map((liquor) => liquor(one)))] as const),
    ...minerals.map((one) => [one, one.moles.reduce((a, b) => Math.max(a, b))] as const),
  ])
  const all = [...species.filter(({ gas }) => !gas), ...minerals]
  const isMineral = (part: Species | Mineral) => 'moles' in part
  const inSolution = (part: Species | Mineral) =>
    isMineral(part) ? USUAL_DISSOLVED / USUAL_WATER_CONTENT : 1
  for (const reaction of reactions.flatMap(() => reactions)) {
    const supplies = all
      .filter((part) => reaction.yieldOf(part) < 0)
      .map((part) => ((scales.get(part) ?? 0) * inSolution(part)) / -reaction.yieldOf(part))
    const extent = supplies.length > 0 ? Math.min(...supplies.filter((supply) => supply > 0)) : Infinity
    for (const product of all.filter((part) => reaction.yieldOf(part) > 0 && extent < Infinity)) {
      scales.set(
        product,
        Math.max(
          scales.get(product) ?? 0,
          (Math.min(1, reaction.yieldOf(product)) * extent) / inSolution(product),
        ),
      )
    }
  }
  return scales
}

export function readChemistry(
  input: HeapInput,
  geometry: HeapGeometry,
  ores: Ores,
  scope: Scope,
): Chemistry | undefined {
  const species = readSpecies(input, scope)
  const sizes = readSizes(input)
  const minerals = readMinerals(input, { geometry, ores, species, sizes }, scope)
  const reactions = readReactions({ input, species, minerals, scope })
  const initial = readLiquor(input.initial.solution, species, scope)
  const feeds = input.schedule.map(({ feed }) => readLiquor(feed, species, scope))
  const contents = Object.values(input.ponds ?? {}).map((pond) => readLiquor(pond.contents, species, scope))
  const [extracted, returned] = (['extract', 'returns'] as const).map(
    (key) =>
      new Map(
        Object.entries(input.plant?.[key] ?? {}).map(([name, value]) => [
          findSolute(species, name, ['plant', key, name]),
          value,
        ]),
      ),
  )

  const laws = reactions.flatMap(({ kinetics }) => (kinetics.law === 'core' ? [] : [kinetics.rate]))
  if (input.sieve && !reactions.some(usesSize))
    scope.warn(['sieve'], 'No reaction has a core or a rate that depends on the radius.')
  for (const mineral of minerals.filter((one) =>
    reactions.every((reaction) => reaction.yieldOf(one) === 0),
  )) {
    if (!mineral.metal) scope.warn(['minerals', mineral.name], 'No reaction uses or makes this mineral.')
  }
  if (species.length + minerals.length === 0) return undefined

  const scales = scalesOf({ species, minerals, reactions }, [initial, ...feeds, ...contents])
  const otherLaws = species.flatMap(({ sorption, gas }) => sorption?.kd ?? gas?.solubility ?? [])
  return {
    ...{ species, sizes, minerals, reactions, initial, feeds, contents, extracted, returned },
    feelsTemperature:
      reactions.some(({ activation }) => activation) ||
      [...laws, ...otherLaws].some(({ variables }) => variables.includes('T')),
    scaleOf(part) {
      const scale = scales.get(part) ?? 0
      return scale > 0 ? scale : 1
    },
  }
}
