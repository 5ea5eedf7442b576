# Air and water are injected into an eighth of a five-spot with a gas layer on top, and the fire rides over the oil.
porefront: 1
model: thermal
title: Wet combustion in an eighth of a five-spot (Coats 1980, Run 24)
display: field
grid:
  cells: [5, 3, 4]                              # [5, 1, 4] makes the wedge of Run 25
  pattern: { element: five-spot-eighth, distance: 164 ft, thickness: 80 ft }
rock:
  porosity: 0.38
  permeability: 4000 mD
  heatCapacity: 35 Btu/ft3/degF
  conductivity: 1.6 Btu/ft/d/degF               # as printed; the paper's other runs suggest per hour
overburden:
  heatCapacity: 35 Btu/ft3/degF
  conductivity: 1.6 Btu/ft/d/degF
components:
  water: { fluid: water }
  heavy:
    phase: oil
    molarMass: 170 g/mol
    critical: { pressure: 264.6 psi, temperature: 1184.9 degR }
    density: 1 / (0.0235[ft3/lb] * (1 + 3.82e-4[1/degF] * (T - 200[degF])) * (1 - 1e-5[1/psi] * (p - 500[psi])))
    standardDensity: 45.313 lb/ft3
    heatCapacity: 0.34[Btu/lb/degR] + 3.547e-4[Btu/lb/degR2] * T
    latentHeat: 0 Btu/lb
    k:
      gas: 184900[psi] / p * exp(-6739[degR] / (T - 167.1[degR]))
    viscosity:
      oil: 3.624e-4[cP] * exp(8485[degR] / T)
      gas: 3.926e-6[cP] * (T / 1[degR])^1.102
  light:
    phase: oil
    molarMass: 44 g/mol
    critical: { pressure: 615.9 psi, temperature: 665.6 degR }
    density: 1 / (0.05[ft3/lb] * (1 + 7.69e-4[1/degF] * (T - 200[degF])) * (1 - 2.2e-4[1/psi] * (p - 500[psi])))
    standardDensity: 23.633 lb/ft3
    heatCapacity: -1.1843[Btu/lb/degR] + 3.452e-3[Btu/lb/degR2] * T
    latentHeat: 0 Btu/lb
    k:
      gas: 130700[psi] / p * exp(-3370[degR] / (T - 45.29[degR]))
    viscosity:
      oil: 0.02083[cP] * exp(959.6[degR] / T)
      gas: 2.166e-5[cP] * (T / 1[degR])^0.943    # supplied: the power is missing from the paper
  CO2:                                          # stands for nitrogen too
    phase: gas
    molarMass: 44 g/mol
    critical: { pressure: 1073 psi, temperature: 547.7 degR }
    heatCapacity: 0.25 Btu/lb/degF
    viscosity: 2.127e-4[cP] * (T / 1[degR])^0.702
  O2:
    phase: gas
    molarMass: 32 g/mol
    critical: { pressure: 730 psi, temperature: 277.9 degR }
    heatCapacity: 0.24 Btu/lb/degF
    viscosity: 2.196e-4[cP] * (T / 1[degR])^0.721
  coke:
    phase: solid
    molarMass: 13 g/mol
    density: 80 lb/ft3
    heatCapacity: 0.3 Btu/lb/degF
reactions:
  - equation: heavy + 18.5 O2 -> 12 CO2 + 13 water # read: printed as 18 O2
    rate: 1e6[1/d/psi] * exp(-18500[cal/mol] / (R * T)) * oil.heavy * pp.O2
    heat: 3.49e6 Btu/lbmol
  - equation: light + 5 O2 -> 3 CO2 + 4 water
    rate: 1e6[1/d/psi] * exp(-18500[cal/mol] / (R * T)) * oil.light * pp.O2
    heat: 0.948e6 Btu/lbmol
  - equation: heavy -> 2 light + 4.67 coke + 1.33 CO2
    rate: 0.3e6[1/d] * exp(-16000[cal/mol] / (R * T)) * oil.heavy
    heat: 20000 Btu/lbmol
  - equation: coke + 1.25 O2 -> CO2 + 0.5 water
    rate: 1e6[1/d/psi] * exp(-13000[cal/mol] / (R * T)) * solid.coke * pp.O2
    heat: 0.225e6 Btu/lbmol
relativePermeability:
  law: corey-stone
  residual: { water: 0.2, oilToWater: 0.3, oilToGas: 0.09, gas: 0.05 }
  endPoint: { water: 0.25, oil: 1, gas: 0.7 }
  exponent: { water: 3, oilToWater: 3, oilToGas: 3, gas: 1 }
capillaryPressure:
  oilWater: 0.75[psi] - 1.5[psi] * sw / (1 - ss)
  gasOil: 5.45[psi] - 8.45[psi] * (1 - sg / (1 - ss))
initial:
  pressure: 500 psi
  temperature: 200 degF
  saturation:                                   # a gas layer, two of oil, and one of water
    water: if(z < 60[ft], 0.2, 1)
    oil: if(z < 20[ft], 0.09, if(z < 60[ft], 0.75, 0))
    gas: if(z < 20[ft], 0.71, if(z < 60[ft], 0.05, 0))
  oil: { heavy: 1 }
  gas: { CO2: 0.7947, O2: 0.2053 }
wells:
  air: { cells: [[1, 1, 3]] }
  water: { cells: [[1, 1, 3]] }
  producer: { cells: [[5, 1, 2], [5, 1, 3]], index: 561.5 bbl*cP/d/psi }
schedule:
  - for: 10 d
    air: { inject: { O2: 0.21, CO2: 0.79 }, rate: 336.8 Mscf/d, temperature: 500 degF }
    producer: { pressure: 500 psi }
  - for: 290 d
    air: { inject: { O2: 0.21, CO2: 0.79 }, rate: 336.8 Mscf/d, temperature: 200 degF }
    water: { inject: { water: 1 }, rate: 93.18 bbl/d, temperature: 200 degF }
    producer: { pressure: 500 psi }
numerics: { enthalpyWeight: 0.5 }
report: { every: 5 d }
