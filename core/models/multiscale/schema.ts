import { z } from 'zod'
import type { Kind } from '../../formula/kinds.ts'
import { CELL_BOUNDARIES } from '../../schemes/cells/cell-box.ts'
import { AXES, FAST_AXES, PHASE } from '../../schemes/cells/medium.ts'
import { REGIMES } from '../../schemes/cells/time-periodic.ts'
import { STEPPINGS } from '../../schemes/multiscale/evolution.ts'
import { heading, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { POSITIVE } from '../schema/reading.ts'
import { count, either, named, quantity } from '../schema/values.ts'
import { byMaterial, extent, structureSchema, tensorOf } from '../unit-cell/structure-schema.ts'
import { METHOD_NAMES } from './methods.ts'

/** What may be solved for: its name in formulas, and the kinds of it, its changes, its rate and its gradient. */
export const UNKNOWNS = {
  temperature: {
    variable: 'T',
    value: 'temperature',
    change: 'temperatureChange',
    rate: 'heatingRate',
    slope: 'temperatureGradient',
  },
  concentration: {
    variable: 'c.solute',
    value: 'concentration',
    change: 'concentration',
    rate: 'reactionRate',
    slope: 'concentrationGradient',
  },
  pressure: {
    variable: 'p',
    value: 'pressure',
    change: 'pressureChange',
    rate: 'pressureRate',
    slope: 'pressureGradient',
  },
} satisfies Record<string, { variable: string } & Record<'value' | 'change' | 'rate' | 'slope', Kind>>

/** Two to an axis, the near one first. */
export const sideNames = (dimension: number) =>
  (['left', 'right', ...(dimension > 2 ? (['front', 'back'] as const) : []), 'bottom', 'top'] as const).slice(
    0,
    2 * dimension,
  )

const STILL = [...AXES, ...FAST_AXES, 'structure']
const MOVING = [...STILL, 't', PHASE]

const perAxis = <Item extends z.ZodType>(item: Item) => z.array(item).min(1).max(3)

function field<Name extends keyof typeof UNKNOWNS>(name: Name, typical: readonly [string, string]) {
  const { value, rate } = UNKNOWNS[name]
  const side = property(value, { typical, variables: [...AXES, 't'] }).optional()
  return z.strictObject({
    type: z.literal(name),
    initial: property(value, { typical, variables: AXES })
      .optional()
      .describe('At time zero. A steady case has none.'),
    source: property(rate, { variables: [...AXES, 't'] })
      .optional()
      .describe('The rate at which it would rise, at a capacity of 1.'),
    sides: either(
      z.strictObject({
        left: side.describe('At x = 0.'),
        right: side.describe('At the greatest x.'),
        front: side.describe('In a box, at y = 0.'),
        back: side.describe('In a box, at the greatest y.'),
        bottom: side.describe('At y = 0, or in a box at z = 0.'),
        top: side.describe('Opposite the bottom.'),
      }),
      z.enum(['periodic']),
    )
      .optional()
      .describe(
        'Values held on the sides; the others are closed. dg-hmm-transient can also join opposite sides.',
      ),
  })
}

const cell = z.strictObject({
  period: perAxis(extent).describe(
    'Of the structure along each axis. In formulas cell.x, cell.y and cell.z run from 0 to 1 over it.',
  ),
  cells: perAxis(count)
    .optional()
    .describe('Of the mesh of a cell problem; 32 along each axis if left out, and 12 in a box.'),
  box: perAxis(extent)
    .optional()
    .describe(
      'The sample that is solved; one period if left out. Unless it is whole periods, each place gets its own.',
    ),
  boundary: z.enum(CELL_BOUNDARIES).optional().describe('Of the sample; periodic if left out.'),
  cycle: quantity('time', POSITIVE, ['1 s', '30 d'])
    .optional()
    .describe('Of a medium that repeats in time. In formulas cell.t runs from 0 to 1 over it.'),
  regime: z
    .enum(REGIMES)
    .optional()
    .describe(
      'How the cycle compares with diffusion across a period. resonant, if left out, holds for all; the others are its limits.',
    ),
  window: quantity('time', POSITIVE, ['1 s', '300 d'])
    .optional()
    .describe('For hmm-space-time: how long the sample is followed.'),
  steps: count.optional().describe('In a cycle; 32 if left out. For hmm-space-time, in the window.'),
})

const medium = z.strictObject({
  diffusivity: tensorOf('diffusivity', {
    bounds: POSITIVE,
    typical: ['1e-11 m2/s', '10 m2/s'],
    variables: [...MOVING, ...Object.values(UNKNOWNS).map(({ variable }) => variable)],
  }).describe('For heat, the conductivity over a heat capacity of your choice.'),
  velocity: perAxis(byMaterial('speed', { typical: ['-100 m/d', '100 m/d'], variables: MOVING }))
    .optional()
    .describe('Along each axis.'),
  advection: z
    .enum(['advective', 'conservative'])
    .optional()
    .describe('For resolved: b·∇u, if left out, or div(b u). They differ where the flow has sources.'),
  decay: byMaterial('frequency', { bounds: { atLeast: 0 }, typical: ['0 1/d', '10 1/d'], variables: MOVING })
    .optional()
    .describe('The rate of a first-order loss.'),
  capacity: byMaterial('number', { bounds: POSITIVE, typical: ['0.1', '10'], variables: STILL })
    .optional()
    .describe(
      'Multiplies the rate of change: a retardation, or the heat capacity over the one chosen. 1 if left out.',
    ),
})

const { porefront, model, title, display, parameters } = heading('multiscale')

export const multiscaleSchema = z.strictObject({
  ...{ porefront, model, title, display, parameters },
  method: z
    .enum(METHOD_NAMES)
    .default('hmm')
    .describe('The published scheme. resolved solves the fine problem itself, for comparison.'),
  geometry: z
    .strictObject({
      size: perAxis(extent).describe(
        'From the origin: one length for a line, two for a rectangle or three for a box.',
      ),
      cells: perAxis(count).describe('Along each axis. They need not resolve the structure.'),
    })
    .describe('The domain and its coarse mesh.'),
  cell: cell.describe('The scale of the structure, and how it is sampled.'),
  structure: structureSchema,
  medium: medium.describe(
    'The fine coefficients of capacity ∂u/∂t − div(diffusivity ∇u) + velocity·∇u + decay u = source.',
  ),
  field: z
    .discriminatedUnion('type', [
      field('temperature', ['0 degC', '900 degC']),
      field('concentration', ['0 mol/m3', '2000 mol/m3']),
      field('pressure', ['1 atm', '50 MPa']),
    ])
    .describe('The unknown u. Formulas of the medium know it as T, c.solute or p.'),
  schedule: z
    .array(
      z.strictObject({
        for: stageDuration,
        step: quantity('time', POSITIVE)
          .optional()
          .describe('The longest step; a two-hundredth of the stage if left out.'),
      }),
    )
    .min(1)
    .optional()
    .describe('Stages, one after another. Without any the case is steady.'),
  probes: named(perAxis(quantity('length', {}, ['0 m', '2000 m'])))
    .optional()
    .describe('Points at which the coarse and the fine value are followed.'),
  numerics: z
    .strictObject({
      stepping: z
        .enum(STEPPINGS)
        .optional()
        .describe('Backward Euler, the midpoint rule, third-order Radau IIA, or explicit Chebyshev steps.'),
      elements: z
        .enum(['brick', 'simplex'])
        .optional()
        .describe('For hmm and resolved: multilinear, if left out, or linear.'),
      strip: z
        .enum(['resolved'])
        .optional()
        .describe("Resolves two periods along the boundary, for the probes' fine values there."),
      coarseField: z
        .enum(['quadratic'])
        .optional()
        .describe(
          'For two-scale: passes quadratics through the coarse solution before the fine one is rebuilt.',
        ),
    })
    .prefault({})
    .describe('Choices that single methods have.'),
  report,
})

export type MultiscaleInput = z.output<typeof multiscaleSchema>
