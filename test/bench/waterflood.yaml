# The peer's waterflood. Its permeability file is written beside a copy of this case.
porefront: 1
model: thermal
title: Waterflood between opposite corners of a box
energy: isothermal
grid: { cells: [32, 32, 10], size: [300 m, 300 m, 20 m] }
rock:
  porosity: 0.25 * exp(5e-5[1/bar] * (p - 100[bar]))
  permeability: { file: WATERFLOOD_PERM.GRDECL, unit: mD }
components:
  water:
    phase: water
    molarMass: 18 g/mol
    density: 1000[kg/m3] * exp(4.5e-5[1/bar] * (p - 100[bar]))
    standardDensity: 1000 kg/m3
    viscosity: 0.55 cP
  crude:
    phase: oil
    molarMass: 300 g/mol
    density: 900[kg/m3] * exp(1e-4[1/bar] * (p - 100[bar]))
    standardDensity: 900 kg/m3
    viscosity: 5 cP
relativePermeability:
  law: corey-stone
  residual: { water: 0.2, oilToWater: 0.2 }
  endPoint: { water: 0.4, oil: 1 }
  exponent: { water: 2, oilToWater: 2 }
initial:
  pressure: 100 bar
  datum: 0 m
  temperature: 50 degC
  saturation: { water: 0.2, oil: 0.8 }
  oil: { crude: 1 }
wells:
  injector: { column: [1, 1], radius: 0.1 m }
  producer: { column: [32, 32], radius: 0.1 m }
schedule:
  - for: 2000 d
    injector: { inject: { water: 1 }, rate: 200000 kg/d, pressure: 900 bar, temperature: 50 degC }
    producer: { pressure: 90 bar }
report: { every: 100 d }
