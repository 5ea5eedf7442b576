# A well draws hot water until the rock around it boils and a steam cap grows. Water is the only component.
# All values are illustrative.
porefront: 1
model: thermal
title: A geothermal well boils its reservoir
grid:
  cells: [15, 1, 6]
  radial: { inner: 1 m, outer: 600 m, thickness: 240 m }
rock:
  porosity: 0.1
  compressibility: 1e-6 1/kPa
  permeability: 50 mD
  heatCapacity: 2.6 MJ/m3/K
  conductivity: 2.5 W/m/K
overburden: { heatCapacity: 2.6 MJ/m3/K, conductivity: 2.5 W/m/K }
components:
  water: { fluid: water }
relativePermeability:
  law: corey-stone
  residual: { water: 0.3, gas: 0.05 }
  exponent: { water: 4, gas: 2 }
initial:
  pressure: 5500 kPa
  datum: 0 m
  temperature: 260 degC
  saturation: { water: 1 }
wells:
  well: { cells: [[1, 1, 4], [1, 1, 5], [1, 1, 6]], radius: 0.12 m }
schedule:
  - for: 10 yr
    well: { rate: 25 kg/s, pressure: 1500 kPa }
report: { every: 0.2 yr }
