import type { Kind } from '../../formula/kinds.ts'
import { rangeOf } from '../../maths/extremes.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { InputError } from '../schema/input-error.ts'
import { checkIdentifier, type Law } from '../schema/scope.ts'
import type { Domain } from './domain.ts'
import type { TransportInput } from './schema.ts'

/** The other fields of a run. */
const RESERVED = ['temperature', 'pressure', 'speed', 'heat', 'liquid']

/** The range of the values that a case gives. */
export class Given {
  low = Infinity
  high = -Infinity
  /** Whether some are formulas, which were only sampled. */
  isSampled = false
  /** What the formulas have given while a case ran. */
  readonly met = Float64Array.of(Infinity, -Infinity)

  meet(value: number): number {
    this.met[0] = Math.min(this.met[0], value)
    this.met[1] = Math.max(this.met[1], value)
    return value
  }

  include(value: number): number {
    this.low = Math.min(this.low, value)
    this.high = Math.max(this.high, value)
    return value
  }
}

/** A species, or heat. Schemes carry its value less `offset`. */
export interface Substance {
  /** In the names of results. */
  readonly name: string
  readonly label: string
  /** In formulas. */
  readonly variable: string
  readonly isHeat: boolean
  readonly kind: Kind
  readonly offset: number
  /** mol or J in a cubic metre of liquid, for each unit of the value. */
  readonly amount: number
  readonly initial?: Law
  /** Complete once the openings have been read, as `scale` is. */
  readonly given: Given
  readonly scale: number
  initialAt(point: Point): number
}

export function readSubstances({ species = {}, heat }: TransportInput, domain: Domain): Substance[] {
  const all: Substance[] = []
  function add(name: string, initial: Parameters<Domain['tabulate']>[0], amount?: number): void {
    const isHeat = amount !== undefined
    const law = initial && domain.law(initial)
    const values = domain.tabulate(initial)
    // The temperature is carried as a difference, so that balances of heat are judged by what changes.
    const offset = law && isHeat ? domain.checked(law, pointAt(domain.mesh.centres, 0)) : 0
    const given = new Given()
    given.isSampled = law !== undefined && law.variables.length > 0
    for (const end of rangeOf(values)) given.include(end - offset)
    all.push({
      ...{ name, isHeat, offset, given, initial: law, amount: amount ?? 1 },
      ...(isHeat
        ? { label: 'heat', variable: 'T', kind: 'temperature' }
        : { label: name, variable: `c.${name}`, kind: 'concentration' }),
      initialAt: (point) => (law?.at(law.variables.length > 0 ? domain.named(point) : {}) ?? 0) - offset,
      /** A species that only reactions make takes the scale of the others. */
      get scale() {
        const largest = Math.max(0, ...all.map((one) => (one.isHeat ? 0 : one.given.high)))
        return (isHeat ? given.high - given.low : given.high || largest) || 1
      },
    })
  }
  for (const [name, { initial }] of Object.entries(species)) {
    checkIdentifier(['species', name], name)
    if (RESERVED.includes(name))
      throw new InputError(
        ['species', name],
        `"${name}" is the name of another result.`,
        'Choose another name.',
      )
    add(name, initial)
  }
  if (heat) add('temperature', heat.initial, heat.fluidCapacity)
  if (all.length > 0) return all
  throw new InputError(
    ['species'],
    'Nothing is carried by the flow.',
    'Add a species, as in "species: { tracer: {} }", or heat.',
  )
}
