import { partialDerivative } from '../../formula/derivative.ts'
import { sum, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { Result } from '../../schemes/finite-volume/row-data.ts'
import type { State, System } from '../../schemes/finite-volume/system.ts'
import { StreamlineHeat, type Inlet } from '../../schemes/streamlines/heat-transport.ts'
import { MAX_STREAMLINES, timesOfFlight, Tracer, type Streamline } from '../../schemes/streamlines/tracer.ts'
import type { ImplicitProblem } from '../implicit-run.ts'
import { InputError } from '../schema/input-error.ts'
import type { Balances, HeatBooks } from './balances.ts'
import type { CellState } from './cell-state.ts'
import type { FaceFlows } from './face-flows.ts'
import type { ThermalCase } from './thermal-case.ts'

const USUAL_LINES = 300

export function checkStreamlines({
  input,
  components,
  rockFluid,
  reactions,
  heaters,
  initial,
}: ThermalCase): void {
  const { method, grid, streamlines } = input
  if (method === 'fv' && streamlines === undefined) return
  const obstacles: [unknown, string][] = [
    [!grid.size, 'a grid that is not a box'],
    [grid.stencil === 'nine-point', 'nine-point fluxes'],
    [(streamlines ?? 0) > MAX_STREAMLINES, `more than ${MAX_STREAMLINES} lines`],
  ]
  if (method === 'streamline') {
    obstacles.push(
      [rockFluid.phases.includes('gas'), 'a gas phase, which built-in water has'],
      [
        components.some(({ phases }) => phases.length > 1 || phases[0] === 'solid'),
        'solids, or components in two phases',
      ],
      [reactions.length > 0 || heaters.flat().some((heater) => heater), 'reactions or heaters'],
      [input.overburden ?? input.rock.radiation, 'heat lost to the overburden, or radiation'],
      [input.numerics.enthalpyWeight < 1, 'an enthalpyWeight'],
      [initial.porosity.some((porosity) => porosity < 1e-3), 'rock without pores'],
    )
  }
  const [, obstacle] = obstacles.find(([isThere]) => isThere) ?? []
  if (obstacle === undefined) return
  const [key, mend] =
    method === 'fv'
      ? ['streamlines', 'Remove the key.']
      : ['method', 'Use method: fv, which takes every case.']
  throw new InputError([key], `Streamlines cannot take ${obstacle}.`, mend)
}

export interface Flooding {
  readonly system: System
  readonly cells: NodeSet
  readonly state: CellState
  readonly balances: Balances
  readonly flows: FaceFlows
  readonly thermal: ThermalCase
  readonly stage: () => number
}

/** The paths of the total flow from the injectors. */
class Paths {
  readonly tracer: Tracer
  readonly poreVolumes: Float64Array
  /** The temperature of what each open injector's cell gets. */
  readonly injected = new Map<number, number>()
  lines: Streamline[] = []
  /** m³/s */
  throughput = 0
  private readonly flooding: Flooding
  private readonly total: Result

  constructor(flooding: Flooding) {
    const { thermal, flows } = flooding
    const { grid } = thermal.reservoir
    this.flooding = flooding
    this.poreVolumes = grid.volumes.map((volume, cell) => volume * thermal.initial.porosity[cell])
    this.tracer = new Tracer(grid, this.poreVolumes)
    this.total = flows.faces.result(sum(flows.byPhase.map(({ volume }) => volume)))
  }

  trace(state: State): void {
    const { thermal, stage } = this.flooding
    const { tracer } = this
    tracer.setInner(state.values(this.total))
    const sources = new Float64Array(this.poreVolumes.length)
    this.injected.clear()
    thermal.wells.forEach(({ openings }, well) => {
      const injection = thermal.controls[stage()][well]?.injection
      if (!injection) return
      for (const { cell } of openings) {
        sources[cell] = Math.max(0, tracer.netOutflow(cell))
        this.injected.set(cell, injection.temperature)
      }
    })
    this.throughput = sources.reduce((a, b) => a + b)
    this.lines = tracer.launch(thermal.input.streamlines ?? USUAL_LINES, sources)
  }
}

/**
 * Takes the energy balance out of the implicit system, whose temperature the streamlines then set before each step,
 * from the flows of the step before. The books are still kept, and show what the mapping loses.
 */
function carryHeatOnLines(flooding: Flooding, paths: Paths, { energy }: HeatBooks): void {
  const { system, cells, state, flows, thermal } = flooding
  const { faces } = flows
  const { T } = state
  const given = cells.setting()
  const balance = system.release(energy.quantity, cells)
  cells.constraint('the temperature', f`${T} - ${given.expr}`, 1, [T])

  const byT = partialDerivative(T)
  const capacities = state.phases.map(({ enthalpy, volume }) => f`${byT(enthalpy)} / ${volume}`)
  const mobility = f`${sum(state.phases.map((phase) => phase.mobility))} + 1e-30`
  const shares = state.phases.map((phase) => f`${phase.mobility} / ${mobility}`)
  // At constant masses, and so without what expansion pushes out of the cell.
  const expelled = sum(
    state.phases.map(
      ({ saturation, enthalpy, volume }) => f`${saturation} * ${enthalpy} * ${byT(f`1 / ${volume}`)}`,
    ),
  )
  const poreVolume = cells.data((cell) => paths.poreVolumes[cell])
  const total = sum(flows.byPhase.map(({ volume }) => volume))
  const passing = (way: number) =>
    sum(
      flows.byPhase.map(({ volume }, at) => {
        const beside = f`${volume} - ${total} * if(${total} < 0, ${faces.to.of(shares[at])}, ${faces.from.of(shares[at])})`
        return f`max(${way} * ${beside}, 0) * ${(way > 0 ? faces.from : faces.to).of(capacities[at])}`
      }),
    )
  const ofCells = (values: Expr[]) => values.map((value) => cells.result(value))
  const [temperature, held, flowing] = ofCells([
    T,
    f`${byT(balance.stored)} / ${poreVolume} - ${expelled}`,
    sum(shares.map((share, at) => f`${share} * ${capacities[at]}`)),
  ])
  const pure = ofCells(capacities)
  const [conducted, forwards, backwards] = [flows.conductance, passing(1), passing(-1)].map((value) =>
    faces.result(value),
  )

  const heat = new StreamlineHeat(thermal.reservoir.grid, paths.poreVolumes)
  let isSolved = true
  /** Of the last accepted state. */
  let advance: ((step: number) => void) | undefined
  function takeFlows(now: State): void {
    paths.trace(now)
    const start = now.values(temperature)
    const ofStep = { held: now.values(held), flowing: now.values(flowing) }
    const exchanges = {
      conducted: now.values(conducted),
      forwards: now.values(forwards),
      backwards: now.values(backwards),
    }
    const stream = thermal.controls[flooding.stage()]
      .flatMap((control) => [...(control?.injection?.fractions.keys() ?? [])])
      .at(0)
    const injected = now.values(
      pure[
        Math.max(
          0,
          state.phases.findIndex(({ name }) => name === stream?.master),
        )
      ],
    )
    const inletOf = (cell: number): Inlet => ({
      T: paths.injected.get(cell) ?? start[cell],
      capacity: injected[cell],
    })
    advance = (step) => {
      given.values.set(start)
      heat.convect(paths.tracer, paths.lines, inletOf, ofStep, given.values, step)
      isSolved = heat.diffuse(exchanges, ofStep.held, given.values, step)
    }
  }
  given.values.set(thermal.initial.temperature)
  system.companions.push({
    beforeSolve: (_, __, step) => advance?.(step),
    afterSolve: () => (isSolved ? undefined : 'the conduction of heat could not be solved'),
    afterStep: takeFlows,
    load: (_, now) => takeFlows(now),
  })
}

/** Adds the time of flight and the lines themselves to what a run reports, if the case asks for either. */
export function withStreamlines(problem: ImplicitProblem, flooding: Flooding): ImplicitProblem {
  const { input } = flooding.thermal
  if (input.method === 'fv' && input.streamlines === undefined) return problem
  const { heat } = flooding.balances
  if (input.method === 'streamline' && heat) carryHeatOnLines(flooding, new Paths(flooding), heat)
  const paths = new Paths(flooding)
  const duration = input.schedule.reduce((total, stage) => total + stage.for, 0)
  function read(state: State): Float64Array {
    paths.trace(state)
    return timesOfFlight(paths.tracer, paths.throughput, duration)
  }
  return {
    ...problem,
    fields: [...problem.fields, { name: 'timeOfFlight', label: 'Time of flight', kind: 'time', read }],
    streamlines: () => paths.lines.map(({ points }) => points),
  }
}
