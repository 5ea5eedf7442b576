import type { Dice } from './dice.ts'

export const WATER = { fluid: 'water' }

/** An oil that does not evaporate, of the given viscosity [cP] at `celsius`. Thicker oil thins faster. */
export function deadOil(dice: Dice, viscosity: number, celsius: number) {
  const density = dice.between(820, 1010)
  const thinning = Math.round(1500 + 550 * Math.log(viscosity) * dice.between(0.8, 1.2))
  return {
    phase: 'oil',
    molarMass: `${dice.between(200, 600)} g/mol`,
    density: `${density}[kg/m3] * exp(${dice.across(3e-7, 3e-6)}[1/kPa] * (p - 1[atm]) - ${dice.between(4e-4, 9e-4)}[1/K] * (T - 15[degC]))`,
    standardDensity: `${density} kg/m3`,
    heatCapacity: `${dice.between(1.8, 2.4)} kJ/kg/K`,
    viscosity: `0.3[cP] + ${viscosity}[cP] * exp(${thinning}[K] * (1 / T - 1 / ${celsius}[degC]))`,
  }
}

/** Hexane, decane or hexadecane: g/mol, and the critical point in MPa and K, and the acentric factor. */
const ALKANES = [
  [86, 3.03, 508, 0.3],
  [142, 2.11, 618, 0.49],
  [226, 1.4, 723, 0.72],
]

/** A cut that distils, with Wilson's equilibrium ratio. */
export function lightOil(dice: Dice) {
  const [molarMass, pressure, temperature, acentric] = dice.pick(ALKANES)
  return {
    phase: 'oil',
    molarMass: `${molarMass} g/mol`,
    critical: { pressure: `${pressure} MPa`, temperature: `${temperature} K` },
    density: '730[kg/m3] * exp(1.2e-6[1/kPa] * (p - 1[atm]) - 9e-4[1/K] * (T - 15[degC]))',
    standardDensity: '730 kg/m3',
    heatCapacity: '2.3 kJ/kg/K',
    k: {
      gas: `${pressure}[MPa] / p * exp(${(5.37 * (1 + acentric)).toFixed(2)} * (1 - ${temperature}[K] / T))`,
    },
    viscosity: { oil: '0.02[cP] * exp(1100[K] / T)', gas: '0.01 cP' },
  }
}

const gas = (molarMass: number, pressure: number, temperature: number, heatCapacity: number) => ({
  phase: 'gas',
  molarMass: `${molarMass} g/mol`,
  critical: { pressure: `${pressure} MPa`, temperature: `${temperature} K` },
  heatCapacity: `${heatCapacity} kJ/kg/K`,
  viscosity: '0.018[cP] * (T / 300[K])^0.7',
})

/** Nitrogen with the oxides of carbon. */
export const INERT = gas(30, 3.9, 150, 1.05)
export const OXYGEN = gas(32, 5.04, 154.6, 0.95)
const COKE = { phase: 'solid', molarMass: '13 g/mol', density: '1280 kg/m3', heatCapacity: '1.25 kJ/kg/K' }

/** Coats' (1980) kinetics, with each rate constant from a fifth to five times his and each energy within 10 %. */
export function burningOil(dice: Dice, viscosity: number, celsius: number) {
  const heavy = deadOil(dice, viscosity, celsius)
  const light = dice.maybe(0.6, () => lightOil(dice))
  const arrhenius = (factor: number, unit: string, energy: number) =>
    `${(factor * dice.across(0.2, 5)).toPrecision(3)}[${unit}] * exp(-${Math.round(energy * dice.between(0.9, 1.1))}[cal/mol] / (R * T))`
  /** As CH2, which gives 44 kJ/g. The inert gas takes the mass of the oxide. */
  const burning = (name: string, molarMass: string) => {
    const units = parseFloat(molarMass) / 14
    const [oxygen, oxide, water] = [1.5, 44 / 30, 1].map((moles) => (moles * units).toFixed(2))
    return {
      equation: `${name} + ${oxygen} O2 -> ${oxide} inert + ${water} water`,
      rate: `${arrhenius(1e6, '1/d/psi', 18500)} * oil.${name} * pp.O2`,
      heat: `${Math.round(616 * units)} kJ/mol`,
    }
  }
  const cokeShare = dice.between(0.1, 0.4)
  const part = (share: number, molarMass: string) =>
    ((share * parseFloat(heavy.molarMass)) / parseFloat(molarMass)).toFixed(3)
  const cracked = light
    ? `${part(1 - cokeShare, light.molarMass)} light`
    : `${part(1 - cokeShare, INERT.molarMass)} inert`
  const coking = dice.maybe(0.7, () => [
    {
      equation: `heavy -> ${cracked} + ${part(cokeShare, COKE.molarMass)} coke`,
      rate: `${arrhenius(3e5, '1/d', 16000)} * oil.heavy`,
      heat: '40 kJ/mol',
    },
    {
      equation: 'coke + 1.25 O2 -> 1.467 inert + 0.5 water',
      rate: `${arrhenius(1e6, '1/d/psi', 13000)} * solid.coke * pp.O2`,
      heat: '520 kJ/mol',
    },
  ])
  return {
    components: { water: WATER, heavy, light, inert: INERT, O2: OXYGEN, coke: coking && COKE },
    reactions: [
      burning('heavy', heavy.molarMass),
      ...(light ? [burning('light', light.molarMass)] : []),
      ...(coking ?? []),
    ],
  }
}
