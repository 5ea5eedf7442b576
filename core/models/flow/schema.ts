import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { count, either, named, quantity } from '../schema/values.ts'
import { fluxSchema, gridSchema, PLACE } from '../thermal/grid-schema.ts'
import { wellSchema } from '../thermal/well-schema.ts'

export const FLOW_METHODS = [
  ...['fv', 'band', 'd4', 'iterative-adi', 'sip', 'sor', 'line-sor', 'gauss-seidel', 'jacobi'],
  ...['crank-nicolson', 'explicit', 'peaceman-rachford', 'douglas-rachford', 'douglas', 'brian'],
] as const

/** Two to an axis, the near one first. */
export const SIDES = ['left', 'right', 'front', 'back', 'top', 'bottom'] as const

const permeability = property('permeability', {
  bounds: NOT_NEGATIVE,
  typical: ['0.01 mD', '1e6 mD'],
  variables: PLACE,
  takesFile: true,
})
const compressibility = quantity('inversePressure', NOT_NEGATIVE, ['0 1/Pa', '2e-5 1/Pa']).prefault('0 1/Pa')

const side = z
  .strictObject({
    pressure: property('pressure', { variables: PLACE })
      .optional()
      .describe('Held at the face. Give this or inflow.'),
    inflow: property('speed', { variables: PLACE })
      .optional()
      .describe('Volume that enters per area and time.'),
  })
  .optional()

const control = z.strictObject({
  produce: quantity('volumeRate', NOT_NEGATIVE)
    .optional()
    .describe('Shared among the open cells by their index.'),
  inject: quantity('volumeRate', NOT_NEGATIVE).optional().describe('Shared likewise.'),
  pressure: quantity('pressure')
    .optional()
    .describe('Instead of a rate. Fluid then flows whichever way it is driven.'),
})

const { porefront, model, title, display, parameters } = heading('flow')

export const flowSchema = z.strictObject({
  ...{ porefront, model, title, display, parameters },
  grid: gridSchema
    .pick({ cells: true, size: true, radial: true })
    .describe('A box, or rings round a well. In formulas z is the depth.'),
  rock: z
    .strictObject({
      porosity: property('share', {
        bounds: { above: 0, atMost: 1 },
        typical: ['0.02', '0.6'],
        variables: PLACE,
        takesFile: true,
      }).describe('The share of the bulk volume that the fluid fills.'),
      permeability: either(
        permeability,
        z.strictObject({
          x: permeability.describe('Along x.'),
          y: permeability.describe('Along y.'),
          z: permeability.describe('Vertical.'),
          xy: property('permeability', { variables: PLACE })
            .optional()
            .describe('The cross term of the tensor. It needs flux: mixed.'),
        }),
      ).describe('To this fluid: the same in all directions, or one for each.'),
      compressibility: compressibility.describe('Of the pore volume.'),
    })
    .describe('The rock or ore.'),
  fluid: z
    .strictObject({
      viscosity: quantity('viscosity', POSITIVE, ['0.01 cP', '1e5 cP']).describe('Of the fluid.'),
      compressibility: compressibility.describe(
        "For a gas, one over its mean pressure. If the rock's is zero too, the flow is steady.",
      ),
    })
    .describe('One slightly compressible fluid.'),
  initial: z
    .strictObject({
      pressure: property('pressure', { variables: PLACE }).describe(
        "Less the fluid's own head, as all pressures here are.",
      ),
    })
    .describe('The state at time zero.'),
  boundaries: z
    .strictObject({
      left: side.describe('At x = 0, or the inner radius.'),
      right: side.describe('At the greatest x, or the outer radius.'),
      front: side.describe('At y = 0.'),
      back: side.describe('At the greatest y.'),
      top: side.describe('Above layer 1.'),
      bottom: side.describe('Below the last layer.'),
    })
    .optional()
    .describe('A side that is left out is closed.'),
  source: property('frequency', { variables: [...PLACE, 't'] })
    .optional()
    .describe('Volume added per bulk volume and time.'),
  wells: named(wellSchema).optional().describe('Where the wells are. The schedule says what they do.'),
  schedule: z
    .array(z.object({ for: stageDuration }).catchall(control.describe('What the well of this name does.')))
    .min(1)
    .describe('Stages, one after another. Each names its open wells; the others are shut.'),
  probes: named(z.tuple([count, count, count]))
    .optional()
    .describe('Named cells to follow, as [i, j, k] from 1.'),
  streamlines: count
    .optional()
    .describe('About how many lines to trace in a box. It adds maps of the time of flight.'),
  flux: fluxSchema,
  method: z
    .enum(FLOW_METHODS)
    .default('fv')
    .describe(
      'fv, and the eight after it, are backward Euler with different solvers. The rest are other ways to step in time.',
    ),
  numerics: z
    .strictObject({
      ...numerics,
      step: quantity('time', POSITIVE)
        .optional()
        .describe('Takes steps of this length, whatever their error.'),
      tolerance: quantity('number', { atLeast: 1e-14, atMost: 0.1 })
        .prefault(1e-10)
        .describe('The share of its first residual at which a solver stops.'),
      relaxation: quantity('number', { above: 0, below: 2 })
        .optional()
        .describe('For sor and line-sor; the best is estimated if left out.'),
    })
    .prefault({})
    .describe('How the equations are solved.'),
  report,
})

export type FlowInput = z.output<typeof flowSchema>
