import { z } from 'zod'
import { property } from '../schema/property.ts'
import { NOT_NEGATIVE, POSITIVE } from '../schema/reading.ts'
import { either, quantity } from '../schema/values.ts'

const STATE = ['p', 'T']

/** The same optional value for each fluid phase. */
export const byPhase = <T extends z.ZodType>(value: T, help: (phase: string) => string) =>
  z.strictObject({
    water: value.optional().describe(help('water')),
    oil: value.optional().describe(help('oil')),
    gas: value.optional().describe(help('gas')),
  })

const viscosity = property('viscosity', {
  bounds: POSITIVE,
  typical: ['0.005 cP', '1e7 cP'],
  variables: STATE,
})

const ratio = property('number', { bounds: NOT_NEGATIVE, variables: STATE })

export const componentSchema = z.strictObject({
  fluid: z
    .enum(['water'])
    .optional()
    .describe('Built-in water and steam (IAPWS-IF97). It takes no other key but k.oil and k.solid.'),
  phase: z
    .enum(['water', 'oil', 'gas', 'solid'])
    .optional()
    .describe('Its master phase, which it lives in by default.'),
  molarMass: quantity('molarMass', POSITIVE, ['2 g/mol', '2000 g/mol'])
    .optional()
    .describe('Mass of a mole.'),
  critical: z
    .strictObject({
      pressure: quantity('pressure', { atLeast: 3e5 }, ['0.5 MPa', '25 MPa']).describe('Critical pressure.'),
      temperature: quantity('temperature', POSITIVE, ['30 K', '1200 K']).describe('Critical temperature.'),
    })
    .optional()
    .describe('For the Redlich-Kwong gas and for the latent heat. Without it the vapour is ideal.'),
  density: property('density', { bounds: POSITIVE, typical: ['200 kg/m3', '3000 kg/m3'], variables: STATE })
    .optional()
    .describe('As a liquid or a solid; for a dissolved gas, its partial density.'),
  standardDensity: quantity('density', POSITIVE, ['200 kg/m3', '1500 kg/m3'])
    .optional()
    .describe('Of the liquid in the stock tank, for volumes at the surface.'),
  heatCapacity: property('specificHeat', {
    bounds: POSITIVE,
    typical: ['0.5 kJ/kg/K', '15 kJ/kg/K'],
    variables: ['T'],
  })
    .optional()
    .describe('In the master phase; for a gas, at constant pressure.'),
  latentHeat: property('specificEnergy', { bounds: NOT_NEGATIVE, variables: ['T'] })
    .optional()
    .describe(
      'Of evaporation. By default from the critical point for a liquid, and zero for a dissolving gas.',
    ),
  k: byPhase(ratio, (phase) => `Its mole fraction in the ${phase} over that in its master phase.`)
    .extend({
      solid: ratio.optional().describe('Its mole fraction in each solid over that in its master phase.'),
    })
    .optional()
    .describe(
      'The other phases that it enters, with their equilibrium ratios. For a solid they are its solubilities.',
    ),
  viscosity: either(
    viscosity,
    byPhase(viscosity, (phase) => `In the ${phase}.`),
  )
    .optional()
    .describe('One value if it lives in one phase, or else one for each.'),
})

export type ComponentInput = z.output<typeof componentSchema>
