# Parrish and Craig's (1969) Test 2, wet combustion of a 2,900 cP oil, with the data of Coats' Table 2.
# "Read" marks a misprint read otherwise, which could not be verified.
# Run 4 is this with --set "reactions[1].heat=4.8e6 Btu/lbmol" --set "parameters.cracking=1e6 1/d".
porefront: 1
model: thermal
title: Combustion with waterflooding in a tube (Coats 1980, Run 5)
display: field
parameters:
  Ti: 130 degF
  p0: 500 psig
  cracking: 0.25e6 1/d
grid: { cells: [1, 1, 10], size: [0.8862 ft, 0.8862 ft, 12 ft] }
rock:
  porosity: 0.3
  permeability: 1000 mD
  heatCapacity: 35 Btu/ft3/degF
  conductivity: 3 Btu/ft/d/degF
components: # read: the point in each exponent is a thousands comma
  water: { fluid: water }
  heavy:
    phase: oil
    molarMass: 300 g/mol
    density: 1 / (0.01642[ft3/lb] * (1 + 3.8e-4[1/degF] * (T - Ti)) * (1 - 1e-5[1/psi] * (p - p0)))
    standardDensity: 61.15 lb/ft3
    heatCapacity: 0.5 Btu/lb/degF
    viscosity: 0.0002[cP] * exp(9237[degR] / T)
  light:
    phase: oil
    molarMass: 170.3 g/mol
    critical: { pressure: 264.6 psi, temperature: 1184.9 degR }
    density: 1 / (0.01874[ft3/lb] * (1 + 3.8e-4[1/degF] * (T - Ti)) * (1 - 1e-5[1/psi] * (p - p0)))
    standardDensity: 53.35 lb/ft3
    heatCapacity: 0.5 Btu/lb/degF
    latentHeat: 0 Btu/lb
    k:
      gas: 1.157e6[psi] / p * exp(-9933[degR] / T)
    viscosity:
      oil: 0.01044[cP] * exp(2618[degR] / T)
      gas: 0.01 cP
  inert: # nitrogen and the oxides of carbon
    phase: gas
    molarMass: 32 g/mol
    critical: { pressure: 750 psi, temperature: 350 degR }
    heatCapacity: 0.226 Btu/lb/degF
    viscosity: 2.127e-4[cP] * (T / 1[degR])^0.703
  O2:
    phase: gas
    molarMass: 32 g/mol
    critical: { pressure: 730 psi, temperature: 277.9 degR }
    heatCapacity: 0.24 Btu/lb/degF
    viscosity: 2.196e-4[cP] * (T / 1[degR])^0.721
reactions: # supplied: the paper gives no orders, and these are first
  - equation: heavy + 32.143 O2 -> 21.429 water + 21.429 inert
    rate: 42.25e6[1/d/psi] * exp(-18214[cal/mol] / (R * T)) * oil.heavy * pp.O2
    heat: 6e6 Btu/lbmol # 20,000 Btu/lb
  - equation: heavy -> 1.761 light
    rate: cracking * exp(-16000[cal/mol] / (R * T)) * oil.heavy
    heat: 20000 Btu/lbmol
relativePermeability:
  law: corey-stone
  residual: { water: 0.25, oilToWater: 0.25, oilToGas: 0.09 } # read: printed as 0.9
  endPoint: { water: 0.5, oil: 1, gas: 1 }
initial:
  pressure: 500 psig # the text says psia
  temperature: if(z < 1.2[ft], 520[degF], Ti) # the text says 500 degF
  saturation: { oil: 0.712, gas: 0.288 } # read: printed as 0.228
  oil: { heavy: 1 }
  gas: { inert: 1 }
wells: # supplied: neither has a resistance of its own
  inlet: { cells: [[1, 1, 1]] }
  outlet: { cells: [[1, 1, 10]] }
schedule:
  - for: 28 h
    inlet: { inject: { O2: 0.21, inert: 0.79 }, rate: 480 scf/d, pressure: 900 psi, temperature: 130 degF }
    outlet: { pressure: 500 psig }
  - for: 68 h
    inlet: # 480 scf/d of air with 0.19713 bbl/d of water
      inject: { O2: 0.0521, inert: 0.1961, water: 0.7518 }
      rate: 5.097 lbmol/d
      pressure: 900 psi
      temperature: 130 degF
    outlet: { pressure: 500 psig }
numerics: { enthalpyWeight: 0.5 }
report: { every: 1 h }
