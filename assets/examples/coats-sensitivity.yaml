# Coats' Table 5 as one study: Run 7, and sixteen runs that each change one thing.
# The results are those at 200 days; the paper takes its own when the last cell peaks.
#
# Table 3 prints both conductivities per day. They are read here per hour, because Table 5's heat losses
# are those of rock 24 times as conductive; that reading could not be verified.
# As in oxygen-fireflood.yaml the oils' latent heats follow from their critical points; Coats took them as zero.
porefront: 1
model: thermal
title: Sensitivity of a fireflood (Coats 1980, Table 5)
display: field
parameters:
  A1: 1e6 1/d/psi
  A3: 0.3e6 1/d
  A4: 1e6 1/d/psi
  E1: 18500 cal/mol
  E3: 16000 cal/mol
  E4: 13000 cal/mol
  heavyKv4: 6739 degR
  lightKv4: 3370 degR
grid: { cells: [5, 1, 1], size: [82 ft, 115 ft, 21 ft] }
rock:
  porosity: 0.38
  permeability: 4000 mD
  heatCapacity: 35 Btu/ft3/degF
  conductivity: 1.6 Btu/ft/h/degF
overburden:
  heatCapacity: 35 Btu/ft3/degF
  conductivity: 1.6 Btu/ft/h/degF
components:
  water: { fluid: water }
  heavy:
    phase: oil
    molarMass: 170 g/mol
    critical: { pressure: 264.6 psi, temperature: 1184.9 degR }
    density: 1 / (0.0235[ft3/lb] * (1 + 3.82e-4[1/degF] * (T - 200[degF])) * (1 - 1e-5[1/psi] * (p - 65[psi])))
    standardDensity: 45.313 lb/ft3
    heatCapacity: 0.34[Btu/lb/degR] + 3.547e-4[Btu/lb/degR2] * T
    k:
      gas: 184900[psi] / p * exp(-heavyKv4 / (T - 167.1[degR]))
    viscosity:
      oil: 3.624e-4[cP] * exp(8485[degR] / T)
      gas: 3.926e-6[cP] * (T / 1[degR])^1.102
  light:
    phase: oil
    molarMass: 44 g/mol
    critical: { pressure: 615.9 psi, temperature: 665.6 degR }
    density: 1 / (0.05[ft3/lb] * (1 + 7.69e-4[1/degF] * (T - 200[degF])) * (1 - 2.2e-4[1/psi] * (p - 65[psi])))
    standardDensity: 23.633 lb/ft3
    heatCapacity: -1.1843[Btu/lb/degR] + 3.452e-3[Btu/lb/degR2] * T
    k:
      gas: 130700[psi] / p * exp(-lightKv4 / (T - 45.29[degR]))
    viscosity:
      oil: 0.02083[cP] * exp(959.6[degR] / T)
      gas: 2.166e-5[cP] * (T / 1[degR])^0.943 # supplied: the power is missing from the paper
  CO2:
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
    rate: A1 * exp(-E1 / (R * T)) * oil.heavy * pp.O2
    heat: 3.49e6 Btu/lbmol
  - equation: light + 5 O2 -> 3 CO2 + 4 water
    rate: 1e6[1/d/psi] * exp(-18500[cal/mol] / (R * T)) * oil.light * pp.O2
    heat: 0.948e6 Btu/lbmol
  - equation: heavy -> 2 light + 4.67 coke + 1.33 CO2
    rate: A3 * exp(-E3 / (R * T)) * oil.heavy
    heat: 20000 Btu/lbmol
  - equation: coke + 1.25 O2 -> CO2 + 0.5 water
    rate: A4 * exp(-E4 / (R * T)) * solid.coke * pp.O2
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
  pressure: 65 psi
  temperature: 200 degF
  saturation: { water: 0.2, oil: 0.5, gas: 0.3 }
  oil: { heavy: 1 }
  gas: { CO2: 1 }
wells:
  injector: { cells: [[1, 1, 1]] }
  producer: { cells: [[5, 1, 1]], index: 1328 bbl*cP/d/psi }
schedule:
  - for: 200 d
    injector: { inject: { O2: 1 }, rate: 300 lbmol/d, temperature: 200 degF }
    producer: { pressure: 60 psi }
numerics: { enthalpyWeight: 0.5 }
report: { every: 0.5 d }
study:
  kind: variants
  results: [oilRecovery, front.speed, peakTemperature, heat.reaction]
  series: [produced.heavy, produced.light]
  variants:
    Run 7: {}
    Run 8: { rock.permeability: 2000 mD }
    Run 9: { rock.porosity: 0.24 }
    Run 10: { overburden.conductivity: 0.8 Btu/ft/h/degF }
    Run 11: { "reactions[1].heat": 4.188e6 Btu/lbmol }
    Run 12: { "reactions[4].heat": 0.27e6 Btu/lbmol }
    Run 13: { parameters.E1: 14800 cal/mol }
    Run 14: { parameters.E3: 12800 cal/mol }
    Run 15: { parameters.E4: 23010 cal/mol }
    Run 16: { parameters.A1: 2e6 1/d/psi }
    Run 17: { parameters.A3: 0.6e6 1/d }
    Run 18: { parameters.A4: 2e6 1/d/psi }
    Run 19: { relativePermeability.exponent: { water: 3, oilToWater: 2, oilToGas: 2, gas: 1 } }
    Run 20: { relativePermeability.exponent: { water: 3, oilToWater: 4, oilToGas: 4, gas: 1 } }
    Run 21: { capillaryPressure: {} }
    Run 22: { parameters.heavyKv4: 8000 degR }
    Run 23: { parameters.lightKv4: 5000 degR }
