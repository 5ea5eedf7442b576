# One well takes steam, soaks and then produces the oil that it has thinned, three times over.
# All values are illustrative.
porefront: 1
model: thermal
title: Cyclic steam in one well
grid:
  cells: [12, 1, 5]
  radial: { inner: 0.5 m, outer: 80 m, thickness: 20 m }
rock:
  porosity: 0.32
  compressibility: 2e-5 1/kPa
  permeability: { x: 2000 mD, z: 600 mD }
  heatCapacity: 2.3 MJ/m3/K
  conductivity: 1.7 W/m/K
overburden: { heatCapacity: 2.3 MJ/m3/K, conductivity: 1.7 W/m/K }
components:
  water: { fluid: water }
  crude:
    phase: oil
    molarMass: 500 g/mol
    density: 970[kg/m3] * exp(7e-7[1/kPa] * (p - 1[atm]) - 7e-4[1/K] * (T - 15[degC]))
    standardDensity: 970 kg/m3
    heatCapacity: 2.1 kJ/kg/K
    viscosity: 2[cP] + 2000[cP] * exp(7000[K] * (1 / T - 1 / 40[degC]))
relativePermeability:
  law: corey-stone
  residual:
    water: 0.25
    oilToWater: { of: T, table: [[40 degC, 0.25], [250 degC, 0.15]] }
    oilToGas: 0.1
    gas: 0.03
  endPoint: { water: 0.1, oil: 0.8, gas: 0.3 }
  exponent: { water: 2.5, oilToWater: 2, oilToGas: 2, gas: 1.5 }
  trappedGas: 0.1
initial:
  pressure: 2500 kPa
  datum: 0 m
  temperature: 40 degC
  contacts: {}                                  # all oil, with connate water
wells:
  well: { column: [1, 1], radius: 0.1 m }
schedule:
  - for: 15 d
    well: { inject: { water: 1 }, quality: 0.75, temperature: 265 degC, rate: 150 m3/d, pressure: 7000 kPa }
  - for: 5 d
  - for: 160 d
    well: { rate: 80 m3/d, pressure: 300 kPa }
cycles: { count: 3 }
report: { every: 5 d }
