import { formatQuantity, type Kind } from '../../formula/kinds.ts'
import { ValueError } from '../../formula/value-error.ts'
import { valueAt } from '../../models/schema/value-at.ts'
import type { CellResult, Principal } from './cell-result.ts'

/** Differences below this share are not worth a note. */
const NEGLIGIBLE = 1e-3
const DIRECTIONS = ["along the case's x", "along the case's y", 'in the vertical']

/** The unit in which each kind is written into a case. */
const WRITTEN = {
  permeability: 'm2',
  thermalConductivity: 'W/m/K',
  volumetricHeat: 'J/m3/K',
  length: 'm',
  diffusivity: 'm2/s',
  share: '',
  number: '',
} satisfies Partial<Record<Kind, string>>
type WrittenKind = keyof typeof WRITTEN

export const written = (value: number, kind: WrittenKind): string | number =>
  WRITTEN[kind] ? `${Number(value.toPrecision(6))} ${WRITTEN[kind]}` : Number(value.toPrecision(6))

const shown = (value: unknown) =>
  JSON.stringify(value)
    .replaceAll('"', '')
    .replace(/[:,](?=\S)/g, '$& ')

/** What is to be changed in a case, and what its user is to be told. */
export class Changes {
  readonly cell: CellResult
  /** By path. A value that is not there is to be removed. */
  readonly values = new Map<string, unknown>()
  readonly made: string[] = []
  readonly dropped: string[] = []
  /** The cell's results that have found a place. */
  readonly used = new Set<string>()
  private readonly target: unknown

  constructor(cell: CellResult, target: unknown) {
    this.cell = cell
    this.target = target
  }

  /** As the case has it now. */
  given(path: string): unknown {
    return valueAt(this.target, path.split('.'))
  }

  set(path: string, value: unknown): void {
    const before = this.given(path)
    if (value === undefined && before === undefined) return
    this.values.set(path, value)
    const was = before === undefined ? '' : ` It was ${shown(before)}.`
    this.made.push(`${path} is ${value === undefined ? 'removed' : `now ${shown(value)}`}.${was}`)
  }

  copy(name: string, path: string, kind: WrittenKind): void {
    const value = this.cell.value(name)
    if (value === undefined) return
    this.used.add(name)
    this.set(path, written(value, kind))
  }

  /** The cell's tensor of that name. No model takes its cross terms. */
  principal(name: string): Principal | undefined {
    const tensor = this.cell.tensor(name)
    this.used.add(name)
    if (tensor && tensor.cross > NEGLIGIBLE)
      this.dropped.push(
        `The cross terms of the ${name}, up to ${formatQuantity(tensor.cross, 'share', 'metric')} of its diagonal: the case has no place for them.`,
      )
    return tensor
  }

  /** One value for all the `axes`: the geometric mean of those that are `preferred`. Tells what differs from it. */
  single(
    name: string,
    { along }: Principal,
    kind: WrittenKind,
    axes: readonly number[],
    preferred = axes,
  ): string | number {
    const values = preferred.map((axis) => along[axis])
    if (values.includes(undefined))
      throw new ValueError(
        `The cell gives no ${name} at right angles to its plane, and the case needs it.`,
        'Add zz to that tensor, or change the plane of the cell.',
      )
    const mean = Math.exp(
      values.reduce((sum: number, value) => sum + Math.log(value ?? NaN), 0) / values.length,
    )
    const others = axes.flatMap((axis) => {
      const value = along[axis]
      return value !== undefined && Math.abs(value / mean - 1) > NEGLIGIBLE
        ? [`${formatQuantity(value, kind, 'metric')} ${DIRECTIONS[axis]}`]
        : []
    })
    const which = preferred.length > 1 ? 'their geometric mean' : `that ${DIRECTIONS[preferred[0]]}`
    if (others.length > 0)
      this.dropped.push(
        `A ${name} of ${others.join(' and ')}: the case takes one value, and has ${which}, ${formatQuantity(mean, kind, 'metric')}.`,
      )
    return written(mean, kind)
  }
}
