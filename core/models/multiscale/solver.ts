import { evaluate } from '../../formula/evaluate.ts'
import { ZERO, type Expr } from '../../formula/expression.ts'
import { Arena } from '../../kernels/arena.ts'
import type { Threads } from '../../kernels/team.ts'
import { CellLibrary } from '../../schemes/cells/cell-library.ts'
import { AXES, formulasOf } from '../../schemes/cells/medium.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import { variablesOf } from '../../schemes/lattice/sampler.ts'
import { valueAt } from '../../schemes/lattice/values.ts'
import { ContinuousSystem } from '../../schemes/multiscale/continuous.ts'
import { cycleMap } from '../../schemes/multiscale/cycle-map.ts'
import { DiscontinuousSystem } from '../../schemes/multiscale/discontinuous.ts'
import { Evolution, stepperFor } from '../../schemes/multiscale/evolution.ts'
import type { Stepper } from '../../schemes/multiscale/implicit-steps.ts'
import { resolvedSource, StripSystem } from '../../schemes/multiscale/resolved.ts'
import type { Domain } from '../../schemes/multiscale/semidiscrete.ts'
import type { MultiscaleCase } from './multiscale-case.ts'

/** Times closer than this share of a step are one. */
const SAME_TIME = 1e-6
/** The map of a cycle is a full matrix, so it pays only for so many unknowns. */
const MAX_MAPPED = 2000

export const libraryOf = (
  arena: Arena,
  { medium, cells }: MultiscaleCase,
  threads?: Threads,
): CellLibrary | undefined => cells && new CellLibrary(arena, medium, cells, threads)

/** The midpoint rule rings after a jump, unless so many first steps are halved and implicit (Rannacher 1984). */
const DAMPED_STEPS = 2

/** Whether a side is held at another value than the initial one, judged at its middle. */
function startsWithJump({ size, sides, initial }: Domain): boolean {
  function at(formula: Expr, side?: number): number {
    const place = size.map((length, k) => length * (side !== undefined && side >> 1 === k ? side % 2 : 0.5))
    return evaluate(formula, ({ name }) => place[AXES.findIndex((axis) => axis === name)] ?? 0)
  }
  return sides.some(
    (held, side) => held && Math.abs(at(held, side) - at(initial, side)) > 1e-9 * Math.abs(at(initial)),
  )
}

/** Takes a multiscale case through time. */
export class MultiscaleSolver {
  readonly system: ContinuousSystem | DiscontinuousSystem
  readonly evolution: Evolution
  readonly library?: CellLibrary
  readonly strip?: { readonly evolution: Evolution; readonly stepper: Stepper }
  /** m, by which a frame that moves with the mean flow has gone. */
  readonly shift: number[]
  skippedCycles = 0
  private readonly stepper?: Stepper
  private readonly starter?: Stepper
  private readonly problem: MultiscaleCase
  private readonly isRepeating: boolean
  private skip?: { readonly step: number; readonly cycle: (until: number) => void }

  constructor(problem: MultiscaleCase, arena = new Arena(), library = libraryOf(arena, problem)) {
    const { input, method, medium, domain, timetable } = problem
    const { stepping = method.stepping, elements: element = method.element } = input.numerics
    const source = library?.source ?? resolvedSource(arena, medium)
    const advection = input.medium.advection ?? method.advection
    const system = (this.system =
      advection === 'upwind'
        ? new DiscontinuousSystem(arena, domain, source, { isPeriodic: input.field.sides === 'periodic' })
        : new ContinuousSystem(arena, domain, source, {
            element,
            advection,
            isResolved: !library,
            isLumped: stepping === 'chebyshev',
          }))
    this.problem = problem
    this.library = library
    this.shift = domain.size.map(() => 0)
    this.evolution = new Evolution(system)
    if (timetable) this.stepper = stepperFor(arena, system, stepping)
    else this.evolution.settle(arena)
    if (stepping === 'midpoint' && startsWithJump(domain))
      this.starter = stepperFor(arena, system, 'implicit')
    const data = [...formulasOf(medium), domain.source, ...domain.sides.map((side) => side ?? ZERO)]
    this.isRepeating = !library && !variablesOf(data).some((name) => name === 't' || name === 'u')
    if (library && input.numerics.strip && system instanceof ContinuousSystem) {
      const strip = new StripSystem(
        arena,
        domain,
        medium,
        library,
        { space: system.space, u: () => this.evolution.u },
        'conservative',
      )
      this.strip = { evolution: new Evolution(strip), stepper: stepperFor(arena, strip, 'implicit') }
    }
  }

  get iterations(): number {
    return (this.stepper?.iterations ?? 0) + (this.library?.box.equations.iterations ?? 0)
  }

  /** Takes one of the equal steps, none above `longest`, that lead to `until`; or skips a whole cycle. */
  advance(until: number, longest: number): void {
    const { evolution, stepper, starter, strip } = this
    if (!stepper) return
    const cycle = this.isRepeating ? this.problem.medium.cycle : undefined
    const slack = SAME_TIME * longest
    let end = until
    if (cycle) {
      const next = cycle * (Math.floor((evolution.time + slack) / cycle) + 1)
      if (next < until - slack) end = next
      if (end - evolution.time > cycle - slack && this.skipCycle(stepper, cycle, longest, end)) return
    }
    const steps = Math.max(1, Math.ceil((end - evolution.time) / longest - SAME_TIME))
    // Rounded, so that equal steps are equal in every digit and the matrix need not be summed again.
    const length = Number(((end - evolution.time) / steps).toPrecision(12))
    const time = steps === 1 ? end : evolution.time + length
    if (starter && evolution.steps < 2 * DAMPED_STEPS) evolution.march(starter, time, 2)
    else evolution.step(stepper, length, time)
    strip?.evolution.step(strip.stepper, length, time)
    if (this.problem.method.advection === 'moving') this.drift(length)
  }

  private skipCycle(stepper: Stepper, cycle: number, step: number, until: number): boolean {
    const { evolution } = this
    const cyclesLeft = ((this.problem.timetable?.duration ?? 0) - evolution.time) / cycle
    if (this.skip?.step !== step) {
      if (evolution.u.length > Math.min(MAX_MAPPED, cyclesLeft / 2)) return false
      this.skip = { step, cycle: cycleMap(evolution, stepper, cycle, Math.ceil(cycle / step - SAME_TIME)) }
    }
    this.skip.cycle(until)
    this.skippedCycles++
    return true
  }

  /** Henning and Ohlberger's B(t), the integral of the mean speed. */
  private drift(step: number): void {
    const { a, b, k } = this.system.coefficients
    const { size } = this.problem.domain
    const isUniform = !this.library?.isMoving && !AXES.some((name) => this.library?.variables.includes(name))
    b.forEach((part, axis) => {
      const moved = (step * valueAt(part, 0)) / valueAt(k, 0)
      const isStill = Math.abs(valueAt(part, 0)) * size[axis] < 1e-3 * valueAt(a[axis][axis], 0)
      if (!isUniform && !isStill)
        throw new Breakdown(
          'The mean flow carries the field over a medium that changes from place to place, which hmm-drift cannot follow. Choose dg-hmm-transient.',
        )
      this.shift[axis] += moved
    })
  }
}
