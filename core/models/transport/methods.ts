import { z } from 'zod'
import { hasElements, type FaceMesh } from '../../mesh/face-mesh.ts'
import { isGrid } from '../../mesh/tensor-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { characteristics } from '../../schemes/transport/characteristics.ts'
import { darcyGalerkin, VELOCITY_ELEMENTS } from '../../schemes/transport/darcy-galerkin.ts'
import { explicitUpwind } from '../../schemes/transport/explicit-upwind.ts'
import { FiniteVolumes } from '../../schemes/transport/finite-volumes.ts'
import { galerkinMixed } from '../../schemes/transport/galerkin-mixed.ts'
import { hybridDg } from '../../schemes/transport/hybrid-dg.ts'
import { ldg } from '../../schemes/transport/ldg.ts'
import { mmoc } from '../../schemes/transport/mmoc.ts'
import { multirate, PRESSURE_EVERY } from '../../schemes/transport/multirate.ts'
import type { TransportProblem } from '../../schemes/transport/problem.ts'
import type { Scheme, Stepping, StepSettings } from '../../schemes/transport/scheme.ts'
import { Stepper } from '../../schemes/transport/stepper.ts'
import { supg } from '../../schemes/transport/supg.ts'
import { DISPERSION_FLUXES, upstreamFv } from '../../schemes/transport/upstream-fv.ts'
import { vertexFv } from '../../schemes/transport/vertex-fv.ts'
import { POSITIVE } from '../schema/reading.ts'
import { count, quantity } from '../schema/values.ts'
import type { CellKinds } from './domain.ts'
import { DELAUNAY, DIFFUSION, DISPERSION, EVEN_RECTANGLE, FLAT, GRID, SIMPLICES, type Need } from './needs.ts'

const choice = <const Names extends readonly string[]>(names: Names, help: string) =>
  z.enum(names).optional().describe(help)

/** The keys of `numerics` that only some methods take. */
export const methodOptions = {
  step: quantity('time', POSITIVE, ['1 s', '10 d'])
    .optional()
    .describe('For the published methods: a fixed step, subdivided where it would be unstable.'),
  degree: quantity('number', { atLeast: 0, atMost: 3 }, ['0', '3'])
    .optional()
    .describe(
      'Of the elements: 1 or 2 for galerkin-mixed, 1 or 0 for hybrid-dg, 1 to 3 for ldg, 0 or 1 for the flow of mmoc. The first if left out.',
    ),
  reactionDiffusion: choice(
    ['on', 'off'],
    'For supg: the diffusion that stops fast reactions from making wiggles; on if left out.',
  ),
  reactionRule: choice(
    ['exact', 'midpoint', 'trapezoid'],
    'For supg: how reactions are integrated; exact if left out.',
  ),
  filter: choice(
    ['on', 'off'],
    'For mmoc: the convolution of the velocity, which blurs it at wells and layers; on if left out.',
  ),
  pressureEvery: count
    .optional()
    .describe(
      `Steps between solves of the flow; if left out, 1 for mmoc and ${PRESSURE_EVERY} for multirate.`,
    ),
  pressureBetween: choice(
    ['extrapolated', 'held'],
    'For multirate: the pressure between its solves; extrapolated if left out.',
  ),
  iteration: choice(
    ['incomplete', 'converged'],
    'For multirate: whether solves stop early; incomplete if left out.',
  ),
  convection: choice(['upwind', 'central'], 'For ldg: the flux between cells; upwind if left out.'),
  dispersionFlux: choice(
    DISPERSION_FLUXES,
    "For upstream-fv: consistent if left out. printed is the paper's, which keeps bounds but makes plumes too wide.",
  ),
  velocityElements: choice(
    VELOCITY_ELEMENTS,
    "For darcy-galerkin: the paper's first scheme, if left out, or its second.",
  ),
}

export type Options = z.output<z.ZodObject<typeof methodOptions>>

export interface Method {
  readonly cells: CellKinds
  readonly needs: readonly Need[]
  /** The options that it takes, with their values if it does not take all. */
  readonly takes: { readonly [Key in keyof Options]?: 'any' | readonly number[] }
  readonly isConservative: boolean
  /** In space, so that it smears fronts. */
  readonly isFirstOrder?: (options: Options) => boolean
  readonly hasOwnSolver?: boolean
  start(
    problem: TransportProblem<FaceMesh>,
    settings: StepSettings & Options,
    describe: (point: Point) => string,
  ): Stepping
}

const BRICKS: CellKinds = { flat: 'rectangles', solid: 'bricks' }
const TRIANGLES: CellKinds = { flat: 'triangles', solid: 'tetrahedra' }
const anyMesh = (mesh: FaceMesh): mesh is FaceMesh => mesh.count > 0

/** A method that a `Stepper` drives. */
function published<Mesh extends FaceMesh>(
  fits: (mesh: FaceMesh) => mesh is Mesh,
  schemeOf: (problem: TransportProblem<Mesh>, options: Options) => Scheme,
  { takes, ...rest }: Omit<Method, 'start'>,
): Method {
  return {
    ...{ ...rest, takes: { step: 'any', ...takes } },
    start(problem, settings) {
      const { mesh, components } = problem
      if (!fits(mesh)) throw new Error('A method was given a mesh that it cannot take.')
      return new Stepper(
        schemeOf({ ...problem, mesh }, settings),
        components.map(({ scale }) => scale),
        settings,
      )
    },
  }
}

const among = <const Values extends readonly number[]>(
  values: Values,
  value?: number,
): Values[number] | undefined => values.find((one) => one === value)
const DEGREES = { mmoc: [0, 1], galerkin: [1, 2], hybrid: [0, 1], ldg: [1, 2, 3] } as const

export const METHODS = {
  fv: {
    ...{ cells: BRICKS, needs: [], takes: {}, isConservative: true },
    start: (problem, settings, describe) => new FiniteVolumes(problem, settings, describe),
  },
  supg: published(hasElements, supg, {
    ...{ cells: { flat: 'rectangles', solid: 'tetrahedra' }, needs: [], isConservative: true },
    takes: { reactionDiffusion: 'any', reactionRule: 'any' },
  }),
  mmoc: published(
    isGrid,
    (problem, options) => mmoc(problem, { ...options, degree: among(DEGREES.mmoc, options.degree) }),
    {
      ...{ cells: BRICKS, needs: [EVEN_RECTANGLE], isConservative: false },
      takes: { degree: DEGREES.mmoc, filter: 'any', pressureEvery: 'any' },
    },
  ),
  'explicit-upwind': published(anyMesh, explicitUpwind, {
    ...{ cells: BRICKS, needs: [GRID], takes: {}, isConservative: true, isFirstOrder: () => true },
  }),
  'galerkin-mixed': published(
    hasElements,
    (problem, { degree }) => galerkinMixed(problem, among(DEGREES.galerkin, degree)),
    {
      ...{
        cells: TRIANGLES,
        needs: [SIMPLICES, DISPERSION],
        takes: { degree: DEGREES.galerkin },
        isConservative: false,
      },
    },
  ),
  'hybrid-dg': published(
    hasElements,
    (problem, { degree }) => hybridDg(problem, among(DEGREES.hybrid, degree)),
    {
      ...{
        cells: TRIANGLES,
        needs: [SIMPLICES, DIFFUSION],
        takes: { degree: DEGREES.hybrid },
        isConservative: true,
      },
      isFirstOrder: ({ degree }) => degree === 0,
    },
  ),
  ldg: published(
    isGrid,
    (problem, options) => ldg(problem, { ...options, degree: among(DEGREES.ldg, options.degree) }),
    {
      ...{
        cells: BRICKS,
        needs: [GRID, FLAT],
        takes: { degree: DEGREES.ldg, convection: 'any' },
        isConservative: true,
      },
    },
  ),
  multirate: published(hasElements, multirate, {
    ...{ cells: TRIANGLES, needs: [SIMPLICES, DISPERSION], isConservative: false, hasOwnSolver: true },
    takes: { pressureEvery: 'any', pressureBetween: 'any', iteration: 'any' },
  }),
  'upstream-fv': published(
    hasElements,
    (problem, { dispersionFlux }) => upstreamFv(problem, dispersionFlux),
    {
      ...{ cells: TRIANGLES, needs: [FLAT, SIMPLICES, DELAUNAY], takes: { dispersionFlux: 'any' } },
      ...{ isConservative: true, isFirstOrder: () => true },
    },
  ),
  'vertex-fv': published(hasElements, vertexFv, {
    ...{ cells: TRIANGLES, needs: [SIMPLICES], takes: {}, isConservative: true, isFirstOrder: () => true },
  }),
  'darcy-galerkin': published(
    hasElements,
    (problem, { velocityElements }) => darcyGalerkin(problem, velocityElements),
    {
      ...{ cells: TRIANGLES, needs: [SIMPLICES], takes: { velocityElements: 'any' }, isConservative: false },
    },
  ),
  characteristics: published(isGrid, characteristics, {
    cells: BRICKS,
    needs: [GRID, FLAT],
    takes: {},
    isConservative: false,
  }),
} satisfies Record<string, Method>

export const METHOD_NAMES = Object.keys(METHODS) as (keyof typeof METHODS)[]
