import { z } from 'zod'
import { deferredProperty, property } from '../../schema/property.ts'
import { FRACTION, NOT_NEGATIVE, POSITIVE } from '../../schema/reading.ts'
import { either, named, quantity, quantityOfAny, text } from '../../schema/values.ts'
import { PLACE } from '../ore-schema.ts'

const share = quantity('share', FRACTION)

/** Of species by name, in mass or in moles. */
export const concentrations = named(quantityOfAny(['massConcentration', 'concentration'], NOT_NEGATIVE))
export type Concentrations = z.output<typeof concentrations>

const species = z.strictObject({
  molarMass: quantity('molarMass', POSITIVE, ['1 g/mol', '1000 g/mol']).describe(
    'Mass of a mole, as grades count it.',
  ),
  diffusivity: quantity('diffusivity', NOT_NEGATIVE)
    .optional()
    .describe('In free solution, and none if left out; for a gas in free air, and 2e-5 m2/s if left out.'),
  sorption: z
    .strictObject({
      kd: property('partition', { bounds: NOT_NEGATIVE, variables: ['c.NAME', 'T'] }).describe(
        'Moles sorbed per mass of ore, over the concentration. A formula of its own concentration gives any isotherm.',
      ),
      instant: share.prefault(1).describe('The share of the sites that is always at equilibrium.'),
      rate: quantity('frequency', POSITIVE).optional().describe('At which the other sites approach it.'),
    })
    .optional()
    .describe('Uptake on the ore.'),
  gas: z
    .strictObject({
      inAir: share.describe('Its mole fraction in dry outside air.'),
      solubility: property('solubility', { bounds: NOT_NEGATIVE, variables: ['T'] }).describe(
        "Henry's constant: dissolved concentration over partial pressure.",
      ),
    })
    .optional()
    .describe(
      'Makes it a gas, such as oxygen, that moves with the air and is in equilibrium with the solution.',
    ),
})

const mineral = z.strictObject({
  metal: text
    .optional()
    .describe('The species that its metal dissolves as. The grade then counts that metal.'),
  metalAtoms: quantity('number', POSITIVE)
    .optional()
    .describe('Moles of the metal in a mole of the mineral; 1 if left out.'),
  molarMass: quantity('molarMass', POSITIVE)
    .optional()
    .describe('For a mineral without a metal, whose grade is its own mass. Not needed at a grade of zero.'),
  grade: property('grade', { bounds: FRACTION, variables: PLACE }).describe(
    'Per mass of dry ore. Zero for one that reactions make.',
  ),
  leachable: either(share, z.array(share))
    .optional()
    .describe('The share that solution can reach, overall or for each size class; all if left out.'),
  enrichment: z
    .array(quantity('number', NOT_NEGATIVE))
    .optional()
    .describe('The grade of each size class, in any one unit. It is scaled to the overall grade.'),
})

const reaction = z.strictObject({
  equation: text.describe('Such as "oxide + acid -> Cu". It may use one mineral, and make any.'),
  rate: deferredProperty('frequency', {
    variables: ['X', 'radius', 'T', 't', 'sw', ...PLACE, 'c.NAME', 'water.NAME', 'pp.NAME', 'solid.NAME'],
  })
    .optional()
    .describe(
      'dX/dt of the mineral used. Without a mineral: moles of the first reactant per bulk volume and time.',
    ),
  order: quantity('number', { atLeast: 0, atMost: 10 }, ['0.67', '3'])
    .optional()
    .describe('The generic law: the rate is multiplied by (1 - X) to this power, and integrated exactly.'),
  core: z
    .strictObject({
      reagent: text.describe('The reactant that must reach the core.'),
      diffusivity: quantity('diffusivity', POSITIVE, ['1e-13 m2/s', '1e-9 m2/s'])
        .optional()
        .describe('Effective, in the leached shell.'),
      surfaceRate: quantity('speed', POSITIVE)
        .optional()
        .describe('First-order rate constant at the face of the core.'),
      filmTransfer: quantity('speed', POSITIVE)
        .optional()
        .describe('Mass transfer coefficient around the particle.'),
    })
    .optional()
    .describe(
      'Instead of a rate: the shrinking core, with one or more of its three resistances. It needs a sieve.',
    ),
  activation: z
    .strictObject({
      energy: quantity('molarEnergy', NOT_NEGATIVE, ['5 kJ/mol', '150 kJ/mol']).describe(
        "Arrhenius' activation energy.",
      ),
      temperature: quantity('temperature', POSITIVE)
        .prefault('20 degC')
        .describe('At which the rate is as given.'),
    })
    .optional()
    .describe('Makes the reaction faster when warmer.'),
  heat: quantity('molarEnergy')
    .optional()
    .describe('Released per mole of the mineral, or else of the first reactant.'),
})

export const chemistryKeys = {
  species: named(species).optional().describe('What is dissolved in the solution or carried by the air.'),
  sieve: z
    .array(
      z.strictObject({
        opening: quantity('length', NOT_NEGATIVE).describe('Of the sieve; 0 for the pan.'),
        retained: share.describe('The share of the mass that stays on it.'),
      }),
    )
    .min(1)
    .optional()
    .describe('A sieve analysis, from coarse to fine. Each row is a size class.'),
  minerals: named(mineral).optional().describe('What the ore holds that can react.'),
  reactions: z.array(reaction).optional().describe('Between the minerals and the species.'),
}

export type ReactionInput = z.output<typeof reaction>
