/** Parts of small thermal cases whose answers are known in closed form. */

export const R = 8.31446261815324

export const liquid = (phase: string, more: object = {}) => ({
  phase,
  molarMass: '100 g/mol',
  density: '1000[kg/m3] * exp(1e-10[1/Pa] * (p - 100[bar]))',
  standardDensity: '1000 kg/m3',
  heatCapacity: '4000 J/kg/K',
  viscosity: '1 cP',
  ...more,
})

export const gas = (more: object = {}) => ({
  phase: 'gas',
  molarMass: '28 g/mol',
  heatCapacity: '1040 J/kg/K',
  viscosity: '0.02 cP',
  ...more,
})

export const ROCK = {
  porosity: 0.25,
  permeability: '1e-12 m2',
  heatCapacity: '2e6 J/m3/K',
  conductivity: '0 W/m/K',
}

/** A row of cells, one square metre across. */
export const row = (cells: number, metres: number) => ({
  cells: [cells, 1, 1],
  size: [`${metres} m`, '1 m', '1 m'],
})

export const thermal = (parts: object) => ({
  model: 'thermal',
  grid: row(1, 1),
  rock: ROCK,
  relativePermeability: { law: 'corey-stone' },
  ...parts,
})

export const endWells = (cells: number) => ({ in: { cells: [[1, 1, 1]] }, out: { cells: [[cells, 1, 1]] } })

export const WET = { pressure: '100 bar', temperature: '300 K', saturation: { water: 1 } }
export const OUT = { pressure: '100 bar' }
export const WATER = { water: { fluid: 'water' } }
export const BRINE = { brine: liquid('water') }
/** J/m³/K of the test rock when full of the test liquid. */
export const CAPACITY = 0.75 * 2e6 + 0.25 * 4e6

export const flood = (rate: string, more: object = {}) => ({
  inject: { brine: 1 },
  rate,
  temperature: '300 K',
  ...more,
})

export const solid = (more: object = {}) => ({
  ...{ phase: 'solid', molarMass: '100 g/mol', density: '2000 kg/m3', heatCapacity: '1000 J/kg/K' },
  ...more,
})

/** Brine driven through a grid from well `in` to well `out`, until it flows steadily at 1e-4 m³/s. */
export const steadyFlow = (parts: object) =>
  thermal({
    ...{ components: BRINE, initial: WET, gravity: '0 m/s2' },
    schedule: [{ for: '1 d', in: flood('1e-4 m3/s'), out: { pressure: '100 bar' } }],
    report: { every: '1 d' },
    ...parts,
  })
