import { highestOf } from '../../maths/extremes.ts'
import { arithmeticMean, productOf } from '../../maths/sums.ts'
import { AXES } from '../../schemes/cells/medium.ts'
import { interpolation } from '../../schemes/lattice/interpolation.ts'
import { VALUE } from '../../schemes/lattice/lattice-space.ts'
import { ContinuousSystem } from '../../schemes/multiscale/continuous.ts'
import { rebuilder } from '../../schemes/multiscale/rebuild.ts'
import { fromBrickMeans } from '../../schemes/multiscale/recovery.ts'
import { EXCHANGE } from '../../schemes/multiscale/semidiscrete.ts'
import type { Output, SeriesOutput } from '../simulation.ts'
import { labelOf } from '../unit-cell/cell-figures.ts'
import { placesOf } from '../unit-cell/lattice-view.ts'
import type { MultiscaleCase } from './multiscale-case.ts'
import { sideNames, UNKNOWNS } from './schema.ts'
import type { MultiscaleSolver } from './solver.ts'

/** A solver, and what is worked out once for each frame. */
export interface Reading {
  readonly solver: MultiscaleSolver
  readonly fields: readonly Float64Array[]
  readonly coarse: Float64Array
  readonly fine: Float64Array
}

export function fieldsOf({ input, domain, method }: MultiscaleCase): Output[] {
  const { type } = input.field
  const { value, slope } = UNKNOWNS[type]
  return [
    { name: type, label: labelOf(type), kind: value },
    ...domain.size.map((_, k) => ({
      name: `gradient.${AXES[k]}`,
      label: `Its gradient along ${AXES[k]}`,
      kind: slope,
    })),
    ...(method.advection === 'moving'
      ? [{ name: 'following', label: `${labelOf(type)}, seen moving with the flow`, kind: value }]
      : []),
  ]
}

export function readingOf(
  { domain, probes, method, input }: MultiscaleCase,
  solver: MultiscaleSolver,
): Reading {
  const { system, library, strip, shift, evolution } = solver
  const { u, time } = evolution
  const means = system.brickMeans(u)
  const isContinuous = system instanceof ContinuousSystem
  const space = isContinuous ? system.space : system.mesh.space
  const moved = (points: readonly Float64Array[]) => points.map((along, k) => along.map((x) => x - shift[k]))
  const centres = () => moved(placesOf(domain, 'centres'))
  const fields =
    method.advection === 'moving'
      ? [...[VALUE, ...space.axes].map((part) => interpolation(space, centres(), part)(u)), means[0]]
      : means

  const points = space.axes.map((k) => Float64Array.from(probes, ({ place }) => place[k]))
  const coarse = system.probe(moved(points))(u)
  if (!library || probes.length === 0) return { solver, fields, coarse, fine: coarse }
  const rebuilt = rebuilder(library, space, points, {
    shift,
    isReinterpolated: input.numerics.coarseField !== undefined,
  })
  const fine = rebuilt(isContinuous ? u : fromBrickMeans(space, means), time)
  const inStrip = strip?.evolution.system.probe(points)(strip.evolution.u)
  return {
    solver,
    fields,
    coarse,
    fine: inStrip?.map((value, at) => (Number.isNaN(value) ? fine[at] : value)) ?? fine,
  }
}

/** Of a steady case, these are its figures. */
export function seriesOf({
  input,
  domain,
  probes,
  cells,
  method,
  timetable,
}: MultiscaleCase): (SeriesOutput & { read(now: Reading): number })[] {
  const { type, source, sides } = input.field
  const { value, change, rate } = UNKNOWNS[type]
  const level = (name: string, label: string, read: (now: Reading) => number) => ({
    name,
    label,
    kind: value,
    chart: labelOf(type),
    read,
  })
  const exchanges: (readonly [string, string, number, unknown])[] = [
    ['source', 'from the source', EXCHANGE.source, source],
    ['decay', 'by decay', EXCHANGE.decay, input.medium.decay],
    [
      'flow',
      'with the flow',
      EXCHANGE.flow,
      input.medium.velocity && ['advective', 'upwind'].includes(input.medium.advection ?? method.advection),
    ],
    ...sideNames(domain.size.length).map(
      (name, at) =>
        [
          name,
          `through the ${name} side`,
          EXCHANGE.firstSide + at,
          sides !== 'periodic' && sides?.[name],
        ] as const,
    ),
  ]
  return [
    level('mean', `Mean ${type}`, ({ fields }) => arithmeticMean(fields[0])),
    level('highest', 'Highest in a coarse cell', ({ fields }) => highestOf(fields[0])),
    ...probes.flatMap(({ name }, at) => [
      level(`probe.${name}`, name, ({ coarse }) => coarse[at]),
      ...(cells ? [level(`probe.${name}.fine`, `${name}, fine`, ({ fine }) => fine[at])] : []),
    ]),
    ...exchanges
      .filter(([, , , isThere]) => isThere)
      .map(([name, words, at]) => ({
        ...{
          name: `gained.${name}`,
          label: `Gained ${words}`,
          kind: timetable ? change : rate,
          chart: 'Gains, per volume of the domain',
        },
        read: ({ solver }: Reading) => solver.evolution.totals[at] / productOf(domain.size),
      })),
    ...(method.advection === 'moving' ? domain.size : []).map((_, k) => ({
      ...{
        name: `shift.${AXES[k]}`,
        label: `Moved along ${AXES[k]}`,
        kind: 'length' as const,
        chart: 'Travel with the mean flow',
      },
      read: ({ solver }: Reading) => solver.shift[k],
    })),
  ]
}
