import type { CellProblem } from '../../schemes/cells/cell-problems.ts'
import type { Regime } from '../../schemes/cells/time-periodic.ts'
import type { Element, Rule } from '../../schemes/lattice/pieces.ts'
import type { ContinuousOptions } from '../../schemes/multiscale/continuous.ts'
import type { Stepping } from '../../schemes/multiscale/evolution.ts'

/** Keys that only some methods take. */
export const OPTIONS = [
  ...['medium.velocity', 'medium.decay', 'medium.capacity', 'medium.advection', 'field.source'],
  ...['cell.cells', 'cell.box', 'cell.boundary', 'cell.cycle', 'cell.regime', 'cell.window', 'cell.steps'],
  ...['numerics.stepping', 'numerics.elements', 'numerics.strip', 'numerics.coarseField', 'schedule'],
] as const
export type Option = (typeof OPTIONS)[number]

/** What the case says of fast time. */
export interface FastTime {
  readonly cycle?: number
  readonly regime: Regime
  readonly window: number
  readonly steps: number
}

export interface Method {
  readonly takes: readonly Option[]
  readonly needs: readonly Option[]
  /** Besides time: what the medium may depend on slowly. */
  readonly varies: 'nothing' | 'place' | 'place and state'
  readonly advection: ContinuousOptions['advection'] | 'upwind'
  readonly stepping: Stepping
  readonly element: Element
  /** None, if the coarse mesh resolves the structure itself. */
  readonly cell?: { readonly element?: Element; readonly rule: Rule; problem(time: FastTime): CellProblem }
}

const TWO_SCALE: Option[] = [
  'field.source',
  'cell.cells',
  'cell.cycle',
  'cell.steps',
  'numerics.strip',
  'schedule',
]
const BOXED: Option[] = ['cell.cells', 'cell.box']
const LINEAR = {
  needs: ['schedule'],
  advection: 'advective',
  stepping: 'implicit',
  element: 'simplex',
} as const

export const METHODS = {
  /** Abdulle and Vilmart */
  hmm: {
    ...{ ...LINEAR, needs: [], varies: 'place and state', element: 'brick' },
    takes: [
      ...BOXED,
      'cell.boundary',
      'medium.capacity',
      'field.source',
      'numerics.stepping',
      'numerics.elements',
      'schedule',
    ],
    cell: { rule: 'gauss', problem: () => ({ type: 'steady' }) },
  },
  /** Cao, Zhai and Wong */
  'two-scale': {
    ...{ ...LINEAR, varies: 'nothing', stepping: 'midpoint' },
    takes: [...TWO_SCALE, 'cell.regime', 'numerics.stepping', 'numerics.coarseField'],
    cell: {
      rule: 'gauss',
      problem: ({ cycle, regime, steps }) =>
        cycle ? { type: regime, phases: steps } : { type: 'second-order' },
    },
  },
  /** Shen, Cao and Wong */
  'two-scale-fv': {
    ...{ ...LINEAR, varies: 'nothing', advection: 'dual-cells' },
    takes: [...TWO_SCALE, 'medium.velocity', 'medium.decay'],
    cell: {
      rule: 'gauss',
      problem: ({ cycle, steps }) => ({ type: 'convective', phases: cycle ? steps : 1 }),
    },
  },
  /** Henning and Ohlberger */
  'hmm-drift': {
    ...{ ...LINEAR, needs: ['schedule', 'medium.velocity'], varies: 'place', advection: 'moving' },
    takes: [...BOXED, 'medium.velocity', 'medium.capacity', 'schedule'],
    cell: { rule: 'centre', problem: () => ({ type: 'large-drift' }) },
  },
  /** Eckhardt and Verfürth */
  'hmm-space-time': {
    ...{ ...LINEAR, needs: ['schedule', 'cell.window', 'cell.box'], varies: 'place' },
    takes: [...BOXED, 'cell.cycle', 'cell.window', 'cell.steps', 'field.source', 'schedule'],
    cell: {
      element: 'quadratic',
      rule: 'gauss',
      problem: ({ window, steps }) => ({ type: 'space-time', window, steps }),
    },
  },
  /** Abdulle and Huber, for steady flow */
  'dg-hmm': {
    ...{ ...LINEAR, needs: [], varies: 'place', advection: 'upwind' },
    takes: [...BOXED, 'cell.boundary', 'medium.velocity', 'field.source'],
    cell: { rule: 'centre', problem: () => ({ type: 'steady' }) },
  },
  /** Abdulle and Huber, for fast and compressible flow */
  'dg-hmm-transient': {
    ...{ ...LINEAR, varies: 'place', advection: 'upwind', stepping: 'midpoint' },
    takes: [...BOXED, 'medium.velocity', 'field.source', 'schedule'],
    cell: { rule: 'edges', problem: () => ({ type: 'compressible' }) },
  },
  resolved: {
    ...{ ...LINEAR, needs: [], varies: 'place and state', element: 'brick' },
    takes: [
      ...([
        'medium.velocity',
        'medium.decay',
        'medium.capacity',
        'medium.advection',
        'field.source',
      ] as const),
      ...(['cell.cycle', 'cell.steps', 'numerics.stepping', 'numerics.elements', 'schedule'] as const),
    ],
  },
} satisfies Record<string, Method>

export type MethodName = keyof typeof METHODS
export const METHOD_NAMES = Object.keys(METHODS) as MethodName[]
