import type { Dice } from './dice.ts'

const OXYGEN = {
  molarMass: '32 g/mol',
  gas: { inAir: 0.2095, solubility: '1.3[mol/m3/atm] * exp(1500[K] * (1 / T - 1 / 25[degC]))' },
}
const SIEVE = [
  { opening: '12.7 mm', retained: 0.3 },
  { opening: '3 mm', retained: 0.4 },
  { opening: '0 mm', retained: 0.3 },
]

export interface HeapChemistry {
  readonly keys: object
  readonly feed: Record<string, string>
  /** What a plant takes out. */
  readonly product: string
  readonly initial?: object
}

function solute(dice: Dice, name: string, molarMass: number, sorbs = 0.25) {
  const kd = dice.across(0.01, 3)
  const sorption = () => ({
    kd: dice.pick([
      `${kd} L/kg`,
      `${kd}[L/kg] / (1 + c.${name} / ${dice.across(0.1, 10)}[mol/m3])`,
      `${kd}[L/kg] * (c.${name} / 1[mol/m3])^${-dice.between(0.05, 0.4)}`,
    ]),
    ...dice.maybe(0.4, () => ({ instant: dice.between(0, 0.9), rate: `${dice.across(0.01, 10)} 1/d` })),
  })
  return {
    molarMass: `${molarMass} g/mol`,
    diffusivity: dice.maybe(0.4, () => `${dice.across(3e-10, 3e-9)} m2/s`),
    sorption: dice.maybe(sorbs, sorption),
  }
}

const tracer = (dice: Dice): HeapChemistry => ({
  keys: { species: { tracer: solute(dice, 'tracer', 80, 0.6) } },
  feed: { tracer: `${dice.across(0.01, 100)} mol/m3` },
  product: 'tracer',
})

function oxide(dice: Dice): HeapChemistry {
  const law = dice.pick(['generic', 'formula', 'core'])
  const rate = `${dice.across(1e-5, 1e-1)}[m3/mol/d] * c.acid`
  const resistances = {
    diffusivity: `${dice.across(1e-13, 1e-9)} m2/s`,
    surfaceRate: `${dice.across(1e-10, 1e-6)} m/s`,
    filmTransfer: `${dice.across(1e-8, 1e-4)} m/s`,
  }
  const always = dice.whole(0, 2)
  const core = Object.entries(resistances).filter((_, at) => at === always || dice.chance(0.5))
  const kinetics = {
    generic: { rate, order: dice.pick([0, 0.5, 0.67, 1, 1.5, 2, 3]) },
    formula: { rate: `${rate} * (1 - X)^${dice.pick([0.5, 0.67, 1, 2])}` },
    core: { core: { reagent: 'acid', ...Object.fromEntries(core) } },
  }[law]
  return {
    keys: {
      species: { Cu: solute(dice, 'Cu', 63.546), acid: solute(dice, 'acid', 98.08, 0) },
      sieve: law === 'core' ? SIEVE : undefined,
      minerals: {
        oxide: { metal: 'Cu', grade: `${dice.across(0.1, 3)} %`, leachable: dice.between(0.5, 1) },
        gangue: { molarMass: '100 g/mol', grade: `${dice.across(0.1, 8)} %` },
      },
      reactions: [
        {
          equation: 'oxide + acid -> Cu',
          ...kinetics,
          activation: dice.maybe(0.4, () => ({ energy: `${dice.between(15, 70)} kJ/mol` })),
        },
        { equation: 'gangue + acid ->', rate: `${dice.across(1e-6, 1e-1)}[m3/mol/d] * c.acid`, order: 1 },
      ],
    },
    feed: { acid: `${dice.across(1, 50)} g/L` },
    product: 'Cu',
    initial: dice.maybe(0.25, () => ({ converted: { oxide: dice.between(0.05, 0.4) } })),
  }
}

function gold(dice: Dice): HeapChemistry {
  const limited = 'c.NaCN * 6 * c.O2 / (c.NaCN + 6 * c.O2 + 1e-6[mol/m3])'
  return {
    keys: {
      species: { Au: solute(dice, 'Au', 196.97, 0.5), NaCN: solute(dice, 'NaCN', 49.01, 0), O2: OXYGEN },
      minerals: {
        gold: { metal: 'Au', grade: `${dice.across(0.2, 5)} g/t` },
        cyanicide: { molarMass: '63.546 g/mol', grade: `${dice.across(20, 1000)} g/t` },
      },
      reactions: [
        {
          equation: 'gold + 2 NaCN + 0.25 O2 -> Au',
          rate: `${dice.across(0.005, 2)}[m3/mol/d] * ${limited}`,
          order: dice.pick([1, 1.5, 2]),
        },
        { equation: 'cyanicide + 3 NaCN ->', rate: `${dice.across(2e-4, 0.1)}[m3/mol/d] * c.NaCN`, order: 1 },
        { equation: 'NaCN ->', rate: `${dice.across(1e-3, 0.1)}[1/d] * water.NaCN` },
      ],
    },
    feed: { NaCN: `${dice.across(50, 1000)} mg/L` },
    product: 'Au',
  }
}

function sulphide(dice: Dice): HeapChemistry {
  const monod = (name: string, half: number) => `c.${name} / (${half}[mol/m3] + c.${name})`
  const hasBacteria = dice.chance(0.5)
  const oxidising = `${monod('Fe2', 2)} * ${monod('O2', 0.02)} * ${monod('acid', 5)}`
  const byBacteria = [
    {
      equation: 'Fe2 + 0.25 O2 + 0.5 acid -> Fe3 + 0.01 bacteria',
      rate: `${dice.across(20, 200)}[1/d] * solid.bacteria * exp(-((T - 38[degC]) / 22[K])^2) * ${oxidising}`,
      heat: '100 kJ/mol',
    },
    { equation: 'bacteria ->', rate: '0.05[1/d] * (1 + solid.bacteria / 0.2[mol/m3]) * (1 - X)' },
  ]
  const plain = {
    equation: 'Fe2 + 0.25 O2 + 0.5 acid -> Fe3',
    rate: `${dice.across(0.3, 30)}[mol/m3/d] * ${oxidising}`,
    heat: '100 kJ/mol',
  }
  const iron = { molarMass: '55.845 g/mol' }
  return {
    keys: {
      species: {
        Cu: solute(dice, 'Cu', 63.546),
        acid: { molarMass: '98.08 g/mol' },
        Fe2: iron,
        Fe3: iron,
        O2: OXYGEN,
      },
      minerals: {
        chalcocite: { metal: 'Cu', metalAtoms: 2, grade: `${dice.across(0.2, 1.5)} %` },
        pyrite: { molarMass: '119.98 g/mol', grade: `${dice.across(0.5, 6)} %` },
        bacteria: hasBacteria ? { molarMass: '25 g/mol', grade: `${dice.across(0.01, 1)} g/t` } : undefined,
      },
      reactions: [
        {
          equation: 'chalcocite + 4 Fe3 -> 2 Cu + 4 Fe2',
          rate: `${dice.across(3e-4, 3e-2)}[m3/mol/d] * c.Fe3`,
          order: dice.between(0.7, 2),
          activation: { energy: `${dice.between(20, 80)} kJ/mol` },
        },
        {
          equation: 'pyrite + 14 Fe3 -> 15 Fe2 + 8 acid',
          rate: `${dice.across(2e-4, 1e-2)}[1/d] * c.Fe3 / (2[mol/m3] + c.Fe3 + c.Fe2)`,
          order: 2,
          activation: { energy: '60 kJ/mol' },
        },
        ...(hasBacteria ? byBacteria : [plain]),
      ],
    },
    feed: {
      acid: `${dice.across(3, 20)} g/L`,
      Fe2: `${dice.across(0.3, 5)} g/L`,
      Fe3: `${dice.across(0.1, 5)} g/L`,
    },
    product: 'Cu',
    initial: dice.maybe(0.5, () => ({ solution: { acid: '10 g/L', Fe2: '1 g/L' } })),
  }
}

export const heapChemistry = (dice: Dice): HeapChemistry =>
  dice.pick([tracer, oxide, oxide, gold, sulphide])(dice)
