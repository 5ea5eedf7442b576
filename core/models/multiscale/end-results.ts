import { largest } from '../../maths/extremes.ts'
import { arithmeticMean, productOf } from '../../maths/sums.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import type { Values } from '../../schemes/lattice/values.ts'
import type { Balance, Figure } from '../simulation.ts'
import { labelOf } from '../unit-cell/cell-figures.ts'
import { nodeBalance } from '../unit-cell/results.ts'
import type { MultiscaleCase } from './multiscale-case.ts'
import { UNKNOWNS } from './schema.ts'
import type { MultiscaleSolver } from './solver.ts'

const meanOf = (values: Values) => (typeof values === 'number' ? values : arithmeticMean(values))

/** The coarse coefficients that were used last, as means over the domain. */
export function coefficientFigures(
  { input }: MultiscaleCase,
  { system, library, skippedCycles }: MultiscaleSolver,
): Figure[] {
  if (!library)
    return skippedCycles > 0
      ? [
          {
            name: 'skippedCycles',
            label: 'Cycles taken in one step each',
            kind: 'number',
            value: skippedCycles,
          },
        ]
      : []
  const { a, b, r, k } = system.coefficients
  const figure = (name: string, kind: Figure['kind'], value: number): Figure => ({
    name,
    label: `Effective ${name.replace('.', ' ')}`,
    kind,
    value,
  })
  const noise = 1e-9 * Math.max(...a.map((row, i) => meanOf(row[i])))
  return [
    ...a.flatMap((row, i) =>
      row.map((part, j) =>
        figure(
          `diffusivity.${AXES[i]}${AXES[j]}`,
          'diffusivity',
          i !== j && Math.abs(meanOf(part)) < noise ? 0 : meanOf(part),
        ),
      ),
    ),
    ...(input.medium.velocity
      ? b.map((part, i) => figure(`velocity.${AXES[i]}`, 'speed', meanOf(part)))
      : []),
    ...(input.medium.decay ? [figure('decay', 'frequency', meanOf(r))] : []),
    ...(input.medium.capacity ? [figure('capacity', 'number', meanOf(k))] : []),
    { name: 'cellProblems', label: 'Cell problems solved', kind: 'number', value: library.solved },
  ]
}

/** An exchange below this share of what is held, or of what a node passes, is within rounding of none. */
const LEAST_THROUGHPUT = 1e-3

export function balancesOf(
  { input, domain, timetable }: MultiscaleCase,
  { evolution, library }: MultiscaleSolver,
): Balance[] {
  const { type } = input.field
  const { u, system, books } = evolution
  const [initial, final] = timetable ? [books.initial, evolution.content()] : [0, 0]
  const held = timetable
    ? evolution.content(u.map(Math.abs)) + evolution.initialSize
    : largest(system.at(0, u).stiffness.values) * largest(u)
  const relativeError =
    Math.abs(initial + books.gained - books.lost - final) /
    (Math.max(books.gained, books.lost, LEAST_THROUGHPUT * held) || 1)
  const volume = productOf(domain.size)
  return [
    {
      ...{
        name: type,
        label: `${labelOf(type)} times capacity, per volume`,
        kind: UNKNOWNS[type][timetable ? 'change' : 'rate'],
        relativeError,
      },
      ...{
        initial: initial / volume,
        gained: books.gained / volume,
        lost: books.lost / volume,
        final: final / volume,
      },
    },
    ...(library
      ? [nodeBalance('cells', 'Flow through the nodes of the cell problems', library.box.ledger)]
      : []),
  ]
}
