# A heater lights a tar sand at the outlet, and the fire creeps upstream against the air.
# All values are illustrative.
porefront: 1
model: thermal
title: Reverse combustion in a tar-sand tube
grid: { cells: [60, 1, 1], size: [0.6 m, 0.1 m, 0.1 m] }
rock:
  porosity: 0.36
  permeability: 2000 mD
  permeabilityFactor: 1 - 2 * ss
  heatCapacity: 2.2 MJ/m3/K
  conductivity: 1.2 W/m/K
  radiation: 1e-10 W/m/K4
components:
  water: { fluid: water }
  tar:
    phase: oil
    molarMass: 600 g/mol
    density: 1000[kg/m3] * exp(5e-7[1/kPa] * (p - 1[atm]) - 6e-4[1/K] * (T - 20[degC]))
    standardDensity: 1000 kg/m3
    heatCapacity: 2 kJ/kg/K
    viscosity: 3[cP] + 1e6[cP] * exp(9000[K] * (1 / T - 1 / 20[degC]))
  distillate:
    phase: oil
    molarMass: 150 g/mol
    density: 780[kg/m3] * exp(1e-6[1/kPa] * (p - 1[atm]) - 9e-4[1/K] * (T - 20[degC]))
    standardDensity: 780 kg/m3
    heatCapacity: 2.2 kJ/kg/K
    latentHeat: 270 kJ/kg
    k:
      gas: 1[atm] / p * exp(4900[K] * (1 / 190[degC] - 1 / T))
    viscosity: { oil: 0.5 cP, gas: 0.01 cP }
  N2: { phase: gas, molarMass: 28 g/mol, heatCapacity: 1.06 kJ/kg/K, viscosity: 0.025 cP }
  O2: { phase: gas, molarMass: 32 g/mol, heatCapacity: 0.98 kJ/kg/K, viscosity: 0.028 cP }
  CO2: { phase: gas, molarMass: 44 g/mol, heatCapacity: 1.05 kJ/kg/K, viscosity: 0.024 cP }
  coke: { phase: solid, molarMass: 12.5 g/mol, density: 1300 kg/m3, heatCapacity: 1.2 kJ/kg/K }
reactions:
  - equation: tar + 59 O2 -> 43 CO2 + 33 water
    rate: 10[1/s/kPa] * exp(-60[kJ/mol] / (R * T)) * oil.tar * pp.O2
    heat: 24000 kJ/mol
  - equation: tar -> 3 distillate + 12 coke     # the last factor is Crookston's limit on coke
    rate: 2e7[1/s] * exp(-130[kJ/mol] / (R * T)) * oil.tar * max(1 - (ss / 0.15)^5, 0)
relativePermeability:
  law: corey-stone
  residual: { water: 0.15, oilToGas: 0.1, gas: 0.03 }
initial:
  pressure: 200 kPa
  temperature: 20 degC
  saturation: { oil: 0.5, gas: 0.5 }
  oil: { tar: 1 }
  gas: { N2: 0.79, O2: 0.21 }
wells:
  inlet: { cells: [[1, 1, 1]] }
  outlet: { cells: [[60, 1, 1]] }
  igniter: { cells: [[58, 1, 1], [59, 1, 1], [60, 1, 1]] }
schedule:
  - for: 20 min
    inlet: &air { inject: { N2: 0.79, O2: 0.21 }, rate: 0.25 Sm3/h, temperature: 20 degC }
    outlet: { pressure: 200 kPa }
    igniter: { heater: { power: 400 W, temperature: 350 degC } }
  - for: 220 min
    inlet: *air
    outlet: { pressure: 200 kPa }
report: { every: 5 min }
