import { evaluate } from '../../formula/evaluate.ts'
import { symbol, ZERO, type Expr } from '../../formula/expression.ts'
import { formatNumber } from '../../formula/kinds.ts'
import { upTo } from '../../maths/indices.ts'
import { randomNumbers } from '../../maths/random.ts'
import type { CellMethod } from '../../schemes/cells/cell-problems.ts'
import { AXES, FAST_AXES, formulasOf, PHASE, type Medium } from '../../schemes/cells/medium.ts'
import { variablesOf } from '../../schemes/lattice/sampler.ts'
import type { Domain } from '../../schemes/multiscale/semidiscrete.ts'
import { refuseIf } from '../refusal.ts'
import type { Property } from '../schema/property.ts'
import type { Scope } from '../schema/scope.ts'
import { durationOf, timetableOf, type Timetable } from '../timetable.ts'
import { FineProperties } from '../unit-cell/fine-properties.ts'
import { METHODS, type Method } from './methods.ts'
import { sideNames, UNKNOWNS, type MultiscaleInput } from './schema.ts'
import { checkSuitability, methodsThat } from './suitability.ts'

const STEPS_IN_STAGE = 200
const STEPS_IN_CYCLE = 32
const MAX_STEPS = 1e8
/** Elements to a period, below which a resolved run is not one. */
const RESOLVING = 8

/** A multiscale case in the terms of the schemes. */
export interface MultiscaleCase {
  readonly input: MultiscaleInput
  readonly method: Method
  readonly medium: Medium
  readonly domain: Domain
  readonly cells?: CellMethod
  /** None, in a steady case. */
  readonly timetable?: Timetable
  /** s, the longest in each stage. */
  readonly steps: readonly number[]
  readonly probes: readonly { readonly name: string; readonly place: readonly number[] }[]
}

/** Draws a place and a time of the run. */
const trialOf =
  ({ geometry, schedule = [] }: MultiscaleInput) =>
  (random: () => number): Record<string, number> => ({
    ...Object.fromEntries(geometry.size.map((length, k) => [AXES[k], length * random()])),
    t: random() * durationOf(schedule),
  })

function readDomain(input: MultiscaleInput, scope: Scope): Domain {
  const { geometry, field, schedule } = input
  const known: string[] = [...AXES.slice(0, geometry.size.length), ...(schedule ? ['t'] : [])]
  function read(property: Property): Expr {
    const [law, random] = [
      scope.law(
        property,
        property.rules.variables.filter((name) => known.includes(name)),
      ),
      randomNumbers(1),
    ]
    upTo(20).forEach(() => law.checkedAt(trialOf(input)(random), ' somewhere in the run'))
    return law.of({})
  }
  const names: readonly string[] = sideNames(geometry.size.length)
  const given: Partial<Record<string, Property>> = field.sides === 'periodic' ? {} : (field.sides ?? {})
  for (const name of Object.keys(given))
    refuseIf(
      !names.includes(name),
      ['field', 'sides', name],
      'The domain has no such side.',
      `Its sides are ${names.join(', ')}.`,
    )
  const sides = names.map((name) => given[name] && read(given[name]))
  // A steady solve starts from the value of a side, at which any law of the unknown should hold.
  const initial = field.initial ? read(field.initial) : (sides.find(Boolean) ?? ZERO)
  return {
    size: geometry.size,
    counts: geometry.cells,
    initial,
    sides,
    source: field.source ? read(field.source) : ZERO,
  }
}

function readMedium(input: MultiscaleInput, domain: Domain, widths: readonly number[], scope: Scope): Medium {
  const { cell, medium, method, schedule } = input
  const d = domain.size.length
  const names = [
    ...AXES.slice(0, d),
    ...FAST_AXES.slice(0, d),
    ...(schedule ? ['t'] : []),
    ...(cell.cycle ? [PHASE] : []),
  ]
  const properties = new FineProperties(scope, {
    period: cell.period,
    structure: input.structure,
    bindings: {
      ...Object.fromEntries(names.map((name) => [name, symbol(name)])),
      [UNKNOWNS[input.field.type].variable]: symbol('u'),
    },
    trial(random) {
      const site = trialOf(input)(random)
      return { ...site, [PHASE]: random(), u: evaluate(domain.initial, ({ name }) => site[name]) }
    },
  })
  const read: Medium = {
    period: cell.period,
    cycle: cell.cycle,
    diffusion: properties.tensor(medium.diffusivity, false).rows,
    velocity: medium.velocity?.map((part) => properties.scalar(part)),
    decay: medium.decay && properties.scalar(medium.decay),
    capacity: medium.capacity && properties.scalar(medium.capacity),
    structures: properties.structures,
  }
  properties.checkStructure(widths, [method === 'resolved' ? 'geometry' : 'cell', 'cells'])
  const { varies }: Method = METHODS[method]
  const uses = (formulas: readonly Expr[], ...variables: readonly string[]) =>
    variablesOf(formulas).some((name) => variables.includes(name))
  const all = formulasOf(read)
  refuseIf(
    varies === 'nothing' && uses(all, ...AXES),
    ['medium'],
    `${method} needs a medium that is the same in every period.`,
    `Use cell.x in place of x, or choose one of: ${methodsThat((other) => other.varies !== 'nothing')}.`,
  )
  refuseIf(
    varies !== 'place and state' && uses(all, 'u'),
    ['medium', 'diffusivity'],
    `For ${method} it cannot depend on the unknown.`,
    `Choose one of: ${methodsThat((other) => other.varies === 'place and state')}.`,
  )
  refuseIf(
    method === 'hmm-drift' && uses([...(read.velocity ?? []), read.capacity ?? ZERO], ...AXES),
    ['medium'],
    'hmm-drift needs the same flow and capacity in every period.',
    'Use cell.x in place of x, or choose dg-hmm-transient.',
  )
  refuseIf(
    cell.cycle && !uses(all, PHASE),
    ['cell', 'cycle'],
    'Nothing varies over the cycle.',
    'Use cell.t in the medium, or remove the cycle.',
  )
  return read
}

function cellMethodOf(
  { cell, numerics }: MultiscaleInput,
  method: Method,
  counts: readonly number[],
  scope: Scope,
): CellMethod | undefined {
  if (!method.cell) return undefined
  const { cycle, regime = 'resonant', window = NaN } = cell
  const steps =
    cell.steps ??
    (cell.window && cycle ? Math.ceil(STEPS_IN_CYCLE * Math.max(1, window / cycle)) : STEPS_IN_CYCLE)
  refuseIf(
    steps > 1e5,
    ['cell'],
    `A cell problem would take ${steps} steps.`,
    'Shorten the window, or give fewer steps.',
  )
  if (cycle && (cycle * steps) / window < 8)
    scope.warn(
      ['cell', 'steps'],
      'Steps this long sample the cycle at a few phases only, which can bias the result badly. Give 16 or more to a cycle.',
    )
  const element = method.cell.element ?? numerics.elements ?? method.element
  return {
    box: {
      size: cell.box ?? cell.period,
      counts,
      element,
      rule: method.cell.rule,
      boundary: cell.window ? 'dirichlet' : (cell.boundary ?? 'periodic'),
    },
    problem: method.cell.problem({ cycle, regime, window, steps }),
  }
}

export function readMultiscaleCase(input: MultiscaleInput, scope: Scope): MultiscaleCase {
  const { geometry, cell, schedule, report, numerics } = input
  const method: Method = METHODS[input.method]
  const counts = cell.cells ?? geometry.size.map((_, __, { length }) => (length < 3 ? 32 : 12))
  checkSuitability(input, counts)
  const domain = readDomain(input, scope)
  const cells = cellMethodOf(input, method, counts, scope)
  const finest = cells?.box ?? domain
  const widths = finest.size.map((length, k) => length / finest.counts[k])
  const medium = readMedium(input, domain, widths, scope)
  const used = variablesOf(formulasOf(medium))
  const resolution = Math.min(
    ...widths.map((width, k) => (used.includes(FAST_AXES[k]) ? cell.period[k] / width : Infinity)),
  )
  if (resolution < RESOLVING * (1 - 1e-9))
    scope.warn(
      [cells ? 'cell' : 'geometry', 'cells'],
      `A period has only ${formatNumber(resolution, 2)} elements across. Give ${RESOLVING} or more.`,
    )
  if (cells?.box.size.some((length, k) => length > geometry.size[k] / 3))
    scope.warn(
      ['cell'],
      'The sample is not small beside the domain, as the method assumes. Compare with method: resolved.',
    )

  const inCycle =
    cell.cycle && (!cells || numerics.strip) ? cell.cycle / (cell.steps ?? STEPS_IN_CYCLE) : Infinity
  const steps = (schedule ?? []).map((stage, at) => {
    const step = Math.min(inCycle, stage.step ?? stage.for / STEPS_IN_STAGE)
    refuseIf(
      stage.for / step > MAX_STEPS,
      ['schedule', at],
      `The stage would take more than ${formatNumber(MAX_STEPS)} steps.`,
      'Lengthen the step, or shorten the stage.',
    )
    return step
  })
  return {
    ...{ input, method, medium, domain, cells, steps },
    timetable: schedule && timetableOf({ schedule, report }),
    probes: Object.entries(input.probes ?? {}).map(([name, place]) => ({ name, place })),
  }
}
