# Steam crosses a quarter of a five-spot, rising over the heavy oil as it goes.
# All values are illustrative.
porefront: 1
model: thermal
title: Steamflood in a quarter of a five-spot
grid:
  cells: [7, 7, 4]
  size: [50 m, 50 m, [3 m, 5 m, 6 m, 1 m]]
  stencil: nine-point
rock:
  porosity: 0.3
  compressibility: 5e-6 1/kPa
  permeability: { x: 3000 mD, y: 3000 mD, z: 1000 mD }
  heatCapacity: 2.3 MJ/m3/K
  conductivity: 1.7 W/m/K
overburden: { heatCapacity: 2.3 MJ/m3/K, conductivity: 1.7 W/m/K }
components:
  water: { fluid: water }
  crude:
    phase: oil
    molarMass: 400 g/mol
    density: 950[kg/m3] * exp(7e-7[1/kPa] * (p - 1[atm]) - 7e-4[1/K] * (T - 15[degC]))
    standardDensity: 950 kg/m3
    heatCapacity: 2.1 kJ/kg/K
    viscosity: 1.5[cP] + 300[cP] * exp(5500[K] * (1 / T - 1 / 40[degC]))
relativePermeability:
  law: table-stone
  curves:
    water: { of: sw, table: [[0.25, 0], [0.4, 0.01], [0.55, 0.05], [0.75, 0.2], [1, 1]] }
    oilToWater: { of: sw, table: [[0.25, 0.9], [0.4, 0.45], [0.55, 0.15], [0.65, 0.04], [0.75, 0]] }
    gas: { of: sg, table: [[0.03, 0], [0.2, 0.04], [0.4, 0.18], [0.75, 0.6]] }
    oilToGas: { of: sg, table: [[0, 0.9], [0.2, 0.42], [0.4, 0.13], [0.55, 0.02], [0.65, 0]] }
initial:
  pressure: 1000 kPa
  datum: 0 m
  temperature: 40 degC
  saturation: # the lowest metre is nearly all water
    water: if(z < 14[m], 0.35, 0.8)
    oil: if(z < 14[m], 0.65, 0.2)
wells:
  injector: { cells: [[1, 1, 3]], radius: 0.1 m }
  producer: { cells: [[7, 7, 1], [7, 7, 2], [7, 7, 3]], radius: 0.1 m }
schedule:
  - for: 1000 d
    injector: { inject: { water: 1 }, quality: 0.7, temperature: 220 degC, rate: 25 m3/d, pressure: 4000 kPa }
    producer: { pressure: 400 kPa }
report: { every: 20 d }
