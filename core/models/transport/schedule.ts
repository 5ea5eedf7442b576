import { formatQuantity } from '../../formula/kinds.ts'
import { suggestName } from '../../formula/value-error.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Marker, Point } from '../../mesh/view-mesh.ts'
import {
  isSealed,
  type Carried,
  type Conditions,
  type Patch,
  type Well,
} from '../../schemes/transport/problem.ts'
import { InputError } from '../schema/input-error.ts'
import type { Property } from '../schema/property.ts'
import type { Scope } from '../schema/scope.ts'
import type { Domain } from './domain.ts'
import type { BoundaryCondition, WellControl } from './opening-schema.ts'
import { boundaryFaces, wellCells } from './places.ts'
import type { TransportInput } from './schema.ts'
import type { Substance } from './substances.ts'

/** At so many times of a stage a formula is checked. */
const TIME_SAMPLES = 50
/** Of the whole flow: how far the rates of a sealed domain may be from balancing, by rounding. */
const BALANCED = 1e-9

export interface Opening {
  /** As `well.P1` or `boundary.right`. */
  readonly key: string
  readonly name: string
}

interface Span {
  readonly start: number
  readonly length: number
}

/** The boundaries and wells of a case, stage by stage. */
export class Schedule {
  readonly openings: readonly Opening[]
  readonly markers: readonly Marker[]
  readonly stages: readonly Conditions[]
  /** Pa; schemes work with pressures above it. */
  datum?: number
  /** Whether a value is a formula of the time. */
  variesInTime = false
  private readonly input: TransportInput
  private readonly scope: Scope
  private readonly domain: Domain
  private readonly substances: readonly Substance[]
  private readonly permeability: readonly Float64Array[]

  constructor(
    input: TransportInput,
    scope: Scope,
    domain: Domain,
    substances: readonly Substance[],
    permeability: readonly Float64Array[],
  ) {
    ;[this.input, this.scope, this.domain, this.substances, this.permeability] = [
      input,
      scope,
      domain,
      substances,
      permeability,
    ]
    const [boundaries, wells] = [Object.entries(input.boundaries ?? {}), Object.entries(input.wells ?? {})]
    const faces = boundaryFaces(domain, input.boundaries ?? {})
    const open = wells.map(([name, { at }]) => wellCells(domain, name, at, permeability[0]))
    this.markers = open.map(({ marker }) => marker)
    this.openings = [
      ...boundaries.map(([name]) => ({ name, key: `boundary.${name}` })),
      ...wells.map(([name]) => ({ name, key: `well.${name}` })),
    ]
    let end = 0
    this.stages = input.schedule.map((stage, index) => {
      const span = { start: (end += stage.for) - stage.for, length: stage.for }
      for (const [key, what] of [
        ['boundaries', 'boundary'],
        ['wells', 'well'],
      ] as const) {
        const known = Object.keys(input[key] ?? {})
        const unknown = Object.keys(stage[key] ?? {}).find((name) => !known.includes(name))
        if (unknown === undefined) continue
        const mend =
          known.length > 0 ? suggestName(unknown, known) : `List it under ${key}, at the top of the case.`
        throw new InputError(['schedule', index, key, unknown], `The case has no ${what} "${unknown}".`, mend)
      }
      const conditions = {
        patches: boundaries.map(([name, own], at) =>
          this.patch(stage.boundaries?.[name] ?? own, faces[at], span),
        ),
        wells: wells.map(([name, own], at) => this.well(stage.wells?.[name] ?? own, open[at], span)),
      }
      this.checkBalance(conditions, index)
      return conditions
    })
  }

  private checkBalance(conditions: Conditions, stage: number): void {
    if (!isSealed(conditions)) return
    const { measures } = this.domain.mesh.faces
    const inflows = [
      ...conditions.patches.flatMap(({ faces, flow }) =>
        'outflows' in flow ? flow.outflows.map((out, at) => -out * measures[faces[at]]) : [],
      ),
      ...conditions.wells.flatMap(({ rates }) => rates),
    ]
    const [gained, lost] = [1, -1].map((sense) =>
      inflows.reduce((all, one) => all + Math.max(sense * one, 0), 0),
    )
    if (Math.abs(gained - lost) <= BALANCED * gained) return
    const [enters, leaves] = [gained, lost].map((rate) =>
      formatQuantity(rate, 'volumeRate', this.input.display),
    )
    throw new InputError(
      ['schedule', stage],
      `In this stage ${enters} enters and ${leaves} leaves, but the liquid is incompressible.`,
      'Make the rates add up to zero, or give a boundary a pressure.',
    )
  }

  private flowOf(condition: BoundaryCondition, faces: readonly number[]): Patch['flow'] {
    const { domain, scope } = this
    const { inflow, rate, pressure } = condition
    const given = (['inflow', 'rate', 'pressure'] as const).filter((key) => condition[key] !== undefined)
    if (given.length > 1)
      throw new InputError(
        scope.pathOf(condition, given[1]),
        `The boundary has both ${given[0]} and ${given[1]}.`,
        'Keep one.',
      )
    const { from, measures, normals, centres } = domain.mesh.faces
    const points = faces.map((face) => pointAt(centres, face))
    if (pressure) {
      const law = domain.law(pressure)
      const [first] = points.map((point) => domain.checked(law, point))
      const datum = (this.datum ??= first)
      return {
        pressure:
          law.variables.length > 0 ? (point) => law.at(domain.named(point)) - datum : () => first - datum,
      }
    }
    if (inflow) {
      const law = domain.law(inflow)
      return { outflows: points.map((point) => -domain.checked(law, point) * domain.depthAt(point)) }
    }
    const across = (face: number) =>
      this.permeability.reduce((all, part, axis) => all + part[from[face]] * normals[3 * face + axis] ** 2, 0)
    const weights = faces.map((face, at) => across(face) * domain.depthAt(points[at]))
    const total = faces.reduce((all, face, at) => all + weights[at] * measures[face], 0)
    return { outflows: weights.map((weight) => (-(rate ?? 0) * weight) / total) }
  }

  private patch(condition: BoundaryCondition, faces: readonly number[], span: Span): Patch {
    const flow = this.flowOf(condition, faces)
    const injects = 'outflows' in flow && flow.outflows.some((out) => out < 0)
    this.checkSupplies(condition, injects || 'pressure' in flow)
    const points = faces.map((face) => pointAt(this.domain.mesh.faces.centres, face))
    const carried = this.substances.map((substance): Carried => {
      const { name, isHeat } = substance
      const [fed, fixed] = isHeat
        ? [condition.temperature, condition.fixedTemperature]
        : [condition.feed?.[name], condition.fixed?.[name]]
      if (fed && fixed)
        throw new InputError(
          this.scope.pathOf(fixed),
          `The boundary both feeds and fixes ${name}.`,
          'Keep one: liquid enters at a fixed value too.',
        )
      const isClean = !isHeat && (injects || condition.feed !== undefined)
      return {
        isFixed: fixed !== undefined,
        value: this.valueOf(substance, fixed ?? fed, isClean, points, span),
      }
    })
    return { faces, flow, carried }
  }

  private well(
    control: WellControl,
    { cells, shares, marker }: ReturnType<typeof wellCells>,
    span: Span,
  ): Well {
    const { rate = 0 } = control
    this.checkSupplies(control, rate > 0)
    const point = pointAt(this.domain.mesh.centres, cells[0])
    const feed = this.substances.map((substance) => {
      const fed = substance.isHeat ? control.temperature : control.feed?.[substance.name]
      // Of the variables of a boundary, a well has only the time.
      if (fed) this.scope.law(fed)
      const value = this.valueOf(
        substance,
        fed,
        !substance.isHeat && rate > 0,
        marker.points.slice(0, 1),
        span,
      )
      return (time: number) => value(point, time)
    })
    return { cells, feed, rates: shares.map((share) => share * rate) }
  }

  private checkSupplies(condition: BoundaryCondition, canEnter: boolean): void {
    const names = Object.keys(this.input.species ?? {})
    const refuse = (cause: string, mend: string, ...keys: string[]) => {
      throw new InputError(this.scope.pathOf(condition, ...keys), cause, mend)
    }
    for (const key of ['feed', 'fixed'] as const) {
      const unknown = Object.keys(condition[key] ?? {}).find((name) => !names.includes(name))
      if (unknown !== undefined)
        refuse(`"${unknown}" is not a known species.`, suggestName(unknown, names), key, unknown)
    }
    for (const key of ['temperature', 'fixedTemperature'] as const)
      if (condition[key] && !this.input.heat)
        refuse('The case carries no heat.', 'Add the key heat to the case, or remove this.', key)
    for (const key of ['feed', 'temperature'] as const)
      if (condition[key] && !canEnter)
        refuse(
          'No liquid enters here to bring it.',
          'Give an inflow or a rate above zero, or remove it.',
          key,
        )
  }

  /** Without a property, the liquid is clean or else as it was at the start. */
  private valueOf(
    substance: Substance,
    property: Property | undefined,
    isClean: boolean,
    points: readonly Point[],
    span: Span,
  ): Carried['value'] {
    const { domain } = this
    const { given, offset } = substance
    if (!property && !isClean) return (point) => given.meet(substance.initialAt(point))
    const law = property && domain.law(property, ['t'])
    if (!law?.variables.length) {
      const value = given.include((law?.checkedAt({}, '') ?? 0) - offset)
      return () => value
    }
    given.isSampled = true
    this.variesInTime ||= law.variables.includes('t')
    const count = law.variables.includes('t') ? TIME_SAMPLES : 0
    for (const point of law.variables.some((name) => name !== 't') ? points : points.slice(0, 1))
      for (let at = 0; at <= count; at++)
        given.include(
          domain.checked(law, point, { t: span.start + (span.length * at) / TIME_SAMPLES }) - offset,
        )
    return (point, t) => given.meet(law.at({ ...domain.named(point), t }) - offset)
  }
}
