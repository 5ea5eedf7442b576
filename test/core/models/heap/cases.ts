/** Parts of small heap cases whose answers are known in closed form. */

/** Brooks and Corey's curves with so little capillarity that K = Ks · Se^4 is all that counts. */
export const GRAVEL = {
  porosity: 0.4,
  hydraulicConductivity: '61.44 m/d',
  dryDensity: '1600 kg/m3',
  retention: { law: 'brooks-corey', entryPressure: '0.1 mm', lambda: 2 },
}

/** The gravel holds 0.1 of its volume at this irrigation. */
export const STEADY = { irrigation: '10 L/h/m2', saturation: 0.25 }

export const column = (height: number, cells: number, more: object = {}) => ({
  shape: 'column',
  height: `${height} m`,
  cellSize: `${height / cells} m`,
  ...more,
})

export const SECTION = { shape: 'trapezoid', base: '10 m', height: '2 m', slope: '37 deg', cellSize: '0.2 m' }

export const LOAM = {
  porosity: 0.43,
  hydraulicConductivity: '0.5 m/d',
  dryDensity: '1500 kg/m3',
  retention: { law: 'van-genuchten', alpha: '3.6 1/m', n: 1.56, residualSaturation: 0.18 },
}

export const SPECIES = { Cu: { molarMass: '63.546 g/mol' }, acid: { molarMass: '98.08 g/mol' } }
export const OXYGEN = { molarMass: '32 g/mol', gas: { inAir: 0.2095, solubility: '1.3 mol/m3/atm' } }

export const heap = (parts: object) => ({
  model: 'heap',
  geometry: column(1, 4),
  ore: GRAVEL,
  initial: { saturation: STEADY.saturation },
  ...parts,
})

/** A cubic metre of ore that holds its solution and drains none. */
export const closed = (parts: object, initial: object = {}) =>
  heap({
    ore: { ...GRAVEL, hydraulicConductivity: '1e-20 m/s' },
    initial: { saturation: STEADY.saturation, ...initial },
    ...parts,
  })

export const trapezoidRule = (xs: number[], ys: number[]) =>
  xs.slice(1).reduce((area, x, at) => area + ((x - xs[at]) * (ys[at] + ys[at + 1])) / 2, 0)
