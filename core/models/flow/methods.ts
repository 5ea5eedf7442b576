import { BandSolver } from '../../schemes/stencil/band.ts'
import { iterativeAdi, stronglyImplicit } from '../../schemes/stencil/cycled.ts'
import {
  jacobi,
  linewise,
  overRelaxed,
  pointwise,
  Relaxation,
  type Sweep,
} from '../../schemes/stencil/relaxation.ts'
import { SparseSolver } from '../../schemes/stencil/sparse.ts'
import type { Stencil } from '../../schemes/stencil/stencil.ts'
import {
  brian,
  douglas,
  forwardEuler,
  peacemanRachford,
  thetaMethod,
  type Stepper,
} from '../../schemes/stencil/steppers.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { FLOW_METHODS, type FlowInput } from './schema.ts'

type Numerics = FlowInput['numerics']

interface Method {
  readonly create: (stencil: Stencil, numerics: Numerics) => Stepper
  readonly isSparse?: true
  readonly isFlat?: true
  readonly needsStorage?: true
}

/** Doubles that a band may take: 1 GB. */
const LARGEST_BAND = 1.25e8

const sparse =
  (theta: number) =>
  (stencil: Stencil, { linearSolver, tolerance }: Numerics) =>
    thetaMethod(stencil, theta, new SparseSolver(stencil, linearSolver, tolerance))
const banded = (order: 'natural' | 'd4') => (stencil: Stencil) =>
  thetaMethod(stencil, 1, new BandSolver(stencil, order))
const iterated =
  (sweep: (stencil: Stencil, factor?: number) => Sweep) =>
  (stencil: Stencil, { tolerance, relaxation }: Numerics) =>
    thetaMethod(stencil, 1, new Relaxation(stencil, sweep(stencil, relaxation), tolerance))

export const METHODS: Record<FlowInput['method'], Method> = {
  fv: { create: sparse(1), isSparse: true },
  band: { create: banded('natural') },
  d4: { create: banded('d4') },
  'iterative-adi': { create: iterated(iterativeAdi) },
  sip: { create: iterated(stronglyImplicit), isFlat: true },
  sor: { create: iterated((stencil, factor) => overRelaxed(stencil, pointwise(stencil), factor)) },
  'line-sor': { create: iterated((stencil, factor) => overRelaxed(stencil, linewise(stencil), factor)) },
  'gauss-seidel': { create: iterated((stencil) => overRelaxed(stencil, pointwise(stencil), 1)) },
  jacobi: { create: iterated(jacobi) },
  'crank-nicolson': { create: sparse(0.5), isSparse: true, needsStorage: true },
  explicit: { create: forwardEuler, needsStorage: true },
  'peaceman-rachford': { create: peacemanRachford, isFlat: true, needsStorage: true },
  'douglas-rachford': { create: (stencil) => douglas(stencil, 1), needsStorage: true },
  douglas: { create: (stencil) => douglas(stencil, 0.5), needsStorage: true },
  brian: { create: brian, needsStorage: true },
}

/** Refuses a method that cannot take the case, and names those that can. */
export function checkMethod(input: FlowInput, stencil: Stencil, scope: Scope): void {
  const isSteady = input.fluid.compressibility + input.rock.compressibility === 0
  function objection(name: FlowInput['method']): string | undefined {
    const { isSparse, isFlat, needsStorage } = METHODS[name]
    if (needsStorage && isSteady) return 'steps in time, and nothing is compressible'
    if (isFlat && stencil.axes.length > 2) return 'works in two directions only'
    if (!isSparse && stencil.diagonals.from.length > 0)
      return 'joins neighbours along the axes only, which a tensor or a full circle of sectors goes beyond'
    const band = stencil.count ** 2 / Math.max(...stencil.counts)
    return ['band', 'd4'].includes(name) && band > LARGEST_BAND
      ? 'would need more than 1 GB for its band'
      : undefined
  }
  const { method, numerics } = input
  const why = objection(method)
  if (why)
    throw new InputError(
      ['method'],
      `${method} ${why}.`,
      `Use one of: ${FLOW_METHODS.filter((name) => !objection(name)).join(', ')}.`,
    )
  if (numerics.relaxation !== undefined && !method.endsWith('sor'))
    scope.warn(['numerics', 'relaxation'], `It has no effect on ${method}.`)
  if (numerics.linearSolver !== 'auto' && !METHODS[method].isSparse)
    scope.warn(['numerics', 'linearSolver'], `It has no effect on ${method}.`)
  if (numerics.step !== undefined && (numerics.maxStep !== undefined || numerics.timeAccuracy !== 1)) {
    scope.warn(['numerics', 'step'], 'With it, maxStep and timeAccuracy have no effect.')
  }
}
