import { productOf } from '../../maths/sums.ts'
import { isWhole } from '../../schemes/cells/cell-problems.ts'
import { STRIP_PERIODS } from '../../schemes/multiscale/resolved.ts'
import { refuseIf } from '../refusal.ts'
import { valueAt } from '../schema/value-at.ts'
import { checkOnePerAxis } from '../unit-cell/read-structure.ts'
import { MAX_ELEMENTS } from '../unit-cell/suitability.ts'
import { METHOD_NAMES, METHODS, OPTIONS, type Method, type Option } from './methods.ts'
import type { MultiscaleInput } from './schema.ts'

const isGiven = (input: MultiscaleInput, option: Option) => valueAt(input, option.split('.')) !== undefined

export const methodsThat = (suits: (method: Method) => boolean): string =>
  METHOD_NAMES.filter((name) => suits(METHODS[name])).join(', ')

function checkOptions(input: MultiscaleInput): void {
  const { takes, needs }: Method = METHODS[input.method]
  for (const option of OPTIONS) {
    const [path, others] = [option.split('.'), methodsThat((method) => method.takes.includes(option))]
    refuseIf(
      isGiven(input, option) && !takes.includes(option),
      path,
      `${input.method} does not take it.`,
      `Remove it, or choose one of: ${others}.`,
    )
    refuseIf(
      !isGiven(input, option) && needs.includes(option),
      path,
      `${input.method} needs ${option}.`,
      'Add it.',
    )
  }
}

function checkTime({ schedule, field, report, numerics, cell, medium, method }: MultiscaleInput): void {
  refuseIf(
    schedule && !field.initial,
    ['field'],
    '"initial" is missing.',
    'Add it, or remove the schedule for a steady case.',
  )
  refuseIf(
    cell.regime && !cell.cycle,
    ['cell', 'regime'],
    'There is no cycle.',
    'Add cell.cycle, or remove this.',
  )
  refuseIf(
    cell.steps && !cell.cycle && !cell.window,
    ['cell', 'steps'],
    'There is no cycle.',
    'Add cell.cycle, or remove this.',
  )
  refuseIf(
    cell.steps && cell.steps < 4,
    ['cell', 'steps'],
    'So few steps cannot follow a cycle.',
    'Give 4 or more.',
  )
  refuseIf(
    medium.advection && !medium.velocity,
    ['medium', 'advection'],
    'There is no velocity.',
    'Add one, or remove this.',
  )
  refuseIf(
    numerics.stepping === 'chebyshev' && medium.velocity,
    ['numerics', 'stepping'],
    'Chebyshev steps are not stable with a flow.',
    'Choose implicit or radau.',
  )
  if (schedule) return
  const timed = {
    'field.initial': field.initial,
    'cell.cycle': cell.cycle,
    'numerics.stepping': numerics.stepping,
    report: Object.keys(report).length,
  }
  for (const [option, given] of Object.entries(timed))
    refuseIf(
      given,
      option.split('.'),
      'A steady case has no use for it.',
      method === 'dg-hmm' ? 'Remove it.' : 'Remove it, or add a schedule.',
    )
  refuseIf(
    Object.keys(field.sides ?? {}).length === 0 && !medium.decay,
    ['field'],
    'With every side closed there is no one steady state.',
    'Hold a value on a side.',
  )
}

function checkMeshes(
  { geometry, cell, field, method, numerics, medium, probes = {} }: MultiscaleInput,
  cells: readonly number[],
): void {
  const d = geometry.size.length
  const lists = {
    'geometry.cells': geometry.cells,
    'cell.period': cell.period,
    'cell.cells': cell.cells,
    'cell.box': cell.box,
    'medium.velocity': medium.velocity,
  }
  for (const [key, list] of Object.entries(lists)) checkOnePerAxis(key.split('.'), list, d)
  for (const [name, place] of Object.entries(probes)) {
    checkOnePerAxis(['probes', name], place, d)
    refuseIf(
      place.some((x, k) => x < 0 || x > geometry.size[k]),
      ['probes', name],
      'The point lies outside the domain.',
      'Measure from the origin, up to geometry.size.',
    )
  }
  const weight = METHODS[method].advection === 'upwind' ? d ** 2 + 1 : 1
  const inCell = productOf(cells) * (cell.boundary === 'oversampled' || cell.window ? 2 ** d : 1)
  refuseIf(
    weight * productOf(geometry.cells) > MAX_ELEMENTS,
    ['geometry', 'cells'],
    'So many cells would not fit in memory.',
    'Give fewer.',
  )
  refuseIf(
    inCell * (cell.cycle && !cell.window ? (cell.steps ?? 32) / 8 : 1) > MAX_ELEMENTS,
    ['cell'],
    'So many cells and steps would not fit in memory.',
    'Give fewer.',
  )
  if (field.sides === 'periodic') {
    refuseIf(
      method !== 'dg-hmm-transient',
      ['field', 'sides'],
      `${method} cannot join opposite sides.`,
      'Name the sides, or choose dg-hmm-transient.',
    )
    refuseIf(
      Math.min(...geometry.cells) < 3,
      ['geometry', 'cells'],
      'Joined sides need three cells between them.',
      'Give more.',
    )
  }
  refuseIf(
    numerics.coarseField && geometry.cells.some((count) => count % 2),
    ['numerics', 'coarseField'],
    'Quadratics span two cells each way.',
    'Give even numbers under geometry.cells.',
  )
  if (!numerics.strip) return
  const periods = geometry.size.map((length, k) => length / cell.period[k])
  refuseIf(
    !periods.every((count) => isWhole(count) && count > 2 * STRIP_PERIODS),
    ['numerics', 'strip'],
    `A strip needs a whole number of periods, above ${2 * STRIP_PERIODS}, along each axis.`,
    'Change the size, or remove the strip.',
  )
  const all = productOf(periods) * productOf(cells)
  const core = productOf(periods.map((count) => count - 2 * STRIP_PERIODS)) * productOf(cells)
  refuseIf(
    all - core > MAX_ELEMENTS || all > 10 * MAX_ELEMENTS,
    ['numerics', 'strip'],
    'So fine a strip would not fit in memory.',
    'Give fewer cell.cells, or remove the strip.',
  )
}

/** Refuses what the method cannot honour. `cells` are those of the cell's mesh. */
export function checkSuitability(input: MultiscaleInput, cells: readonly number[]): void {
  checkOptions(input)
  checkTime(input)
  checkMeshes(input, cells)
}
