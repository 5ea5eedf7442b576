import { z } from 'zod'
import { heading, numerics, report, stageDuration } from '../schema/common.ts'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { named, quantity, text } from '../schema/values.ts'
import { geometrySchema } from './geometry-schema.ts'
import { METHOD_NAMES, methodOptions } from './methods.ts'
import {
  boundaryCondition,
  boundarySchema,
  concentration,
  coordinates,
  PLACE,
  temperature,
  wellControl,
  wellSchema,
} from './opening-schema.ts'

const STATE = ['c.NAME', 'T']

const permeability = property('permeability', {
  bounds: POSITIVE,
  variables: PLACE,
  typical: ['1 mD', '1000 D'],
  takesFile: true,
})
const spread = (typical: readonly [string, string]) =>
  property('length', { bounds: NOT_NEGATIVE, variables: PLACE, typical })
const dispersivity = z.strictObject({
  longitudinal: spread(['1 mm', '50 m']).describe('Along the flow.'),
  transverse: spread(['0.1 mm', '5 m']).describe('Across the flow.'),
})

const rock = z.strictObject({
  porosity: property('share', {
    bounds: { above: 0, atMost: 1 },
    variables: PLACE,
    typical: ['0.05', '0.5'],
    takesFile: true,
  }).describe('The share of the volume that holds moving liquid.'),
  permeability: permeability.describe(
    'Taken, as all properties of the rock are, at the centre of each cell.',
  ),
  verticalPermeability: permeability.optional().describe('Along z, if it differs.'),
  dispersivity: dispersivity.optional().describe('Of the species; none if left out.'),
})

const fluid = z.strictObject({
  viscosity: property('viscosity', {
    bounds: POSITIVE,
    variables: STATE,
    typical: ['0.2 cP', '1000 cP'],
  }).describe('It may depend on concentrations and temperature.'),
  density: property('density', { bounds: POSITIVE, variables: STATE, typical: ['700 kg/m3', '1400 kg/m3'] })
    .optional()
    .describe('A formula of concentrations or temperature, for buoyancy.'),
})

const species = z.strictObject({
  diffusion: quantity('diffusivity', NOT_NEGATIVE, ['1e-11 m2/s', '1e-8 m2/s'])
    .prefault('0 m2/s')
    .describe('In the pores, tortuosity included.'),
  retardation: property('number', { bounds: POSITIVE, variables: PLACE, typical: ['1', '1e6'] })
    .optional()
    .describe(
      'All that is held, sorbed or in trapped oil too, over what is in the moving liquid; 1 if left out. A million makes a mineral of it.',
    ),
  initial: concentration(PLACE).optional().describe('None if left out.'),
})

const heat = z.strictObject({
  initial: temperature(PLACE).describe('The temperature at the start.'),
  capacity: property('volumetricHeat', {
    bounds: POSITIVE,
    variables: PLACE,
    typical: ['1.5 MJ/m3/K', '3.5 MJ/m3/K'],
  }).describe('Of the rock with all that is in its pores.'),
  fluidCapacity: quantity('volumetricHeat', POSITIVE, ['1.5 MJ/m3/K', '4.2 MJ/m3/K'])
    .prefault('4.18 MJ/m3/K')
    .describe('Of the moving liquid.'),
  conductivity: property('thermalConductivity', {
    bounds: NOT_NEGATIVE,
    variables: PLACE,
    typical: ['0.5 W/m/K', '5 W/m/K'],
  }).describe('Of the saturated rock.'),
  dispersivity: dispersivity.optional().describe('Of heat; none if left out.'),
})

const reaction = z.strictObject({
  equation: text.describe('Such as "ester -> alcohol", or "tracer ->" for a decay.'),
  rate: property('reactionRate', { variables: [...STATE, ...PLACE, 't'] }).describe(
    'Moles of the first reactant per volume of moving liquid and time.',
  ),
  heat: quantity('molarEnergy', {}, ['-100 kJ/mol', '1500 kJ/mol'])
    .optional()
    .describe('Released per mole of the first reactant.'),
})

const stage = z.strictObject({
  for: stageDuration,
  boundaries: named(boundaryCondition)
    .optional()
    .describe("Conditions that replace a boundary's own, for this stage."),
  wells: named(wellControl).optional().describe("Controls that replace a well's own, for this stage."),
})

export const transportSchema = z.strictObject({
  ...heading('transport'),
  method: z
    .enum(METHOD_NAMES)
    .default('fv')
    .describe('fv takes every case, and is bounded and conservative. The others are published schemes.'),
  geometry: geometrySchema,
  rock: rock.describe('The saturated medium.'),
  fluid: fluid.describe('The liquid, which is incompressible.'),
  species: named(species).optional().describe('What is dissolved in it.'),
  heat: heat.optional().describe('Carries heat as well.'),
  reactions: z.array(reaction).optional().describe('Between the species.'),
  boundaries: named(boundarySchema).optional().describe('Sides, or parts of them, that are not closed.'),
  wells: named(wellSchema)
    .optional()
    .describe('Sources and sinks, each spread over the cells that touch it.'),
  schedule: z.array(stage).min(1).describe('The stages, in order.'),
  probes: named(coordinates).optional().describe('Points whose concentrations and temperature are reported.'),
  report,
  numerics: z
    .strictObject({ ...numerics, ...methodOptions })
    .prefault({})
    .describe('Settings of the solver, and the choices that single methods have.'),
})

export type TransportInput = z.output<typeof transportSchema>
