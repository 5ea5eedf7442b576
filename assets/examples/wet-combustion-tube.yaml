# Air and water burn through a laboratory tube of light oil, as Smith and Perkins (1973) measured it.
# Water carries the heat ahead of the flame, so little oil is burnt.
porefront: 1
model: thermal
title: Wet combustion in a tube (Coats 1980, Run 3)
display: field
# The data are Coats' Table 1. "Read" marks a misprint read otherwise; no reading could be verified.
parameters:
  Ti: 120 degF
  p0: 815 psi
  E: 18214 cal/mol
grid: { cells: [1, 1, 30], size: [0.2888 ft, 0.2888 ft, 5.75 ft] }
rock:
  porosity: 0.25
  permeability: 700 mD
  # The slope of his stored heat, 34 [1 + 0.00055 (T - Ti)] (T - Ti).
  heatCapacity: 34[Btu/ft3/degF] * (1 + 0.0011[1/degF] * (T - Ti))
  conductivity: 3 Btu/ft/d/degF
components:                                     # read: the point in each exponent is a thousands comma
  water: { fluid: water }
  light:
    phase: oil
    molarMass: 131.4 g/mol
    critical: { pressure: 336.6 psi, temperature: 1067 degR }
    density: 1 / (0.02228[ft3/lb] * (1 + 3.8e-4[1/degF] * (T - Ti)) * (1 - 1e-5[1/psi] * (p - p0)))
    standardDensity: 44.9 lb/ft3
    heatCapacity: 0.6 Btu/lb/degF
    latentHeat: 0 Btu/lb
    k:
      gas: 7.668e5[psi] / p * exp(-8331[degR] / T)
    viscosity:
      oil: 0.0358[cP] * exp(2135[degR] / T)
      gas: 0.03 cP
  medium:
    phase: oil
    molarMass: 282.6 g/mol
    critical: { pressure: 162 psi, temperature: 1381 degR }
    density: 1 / (0.01767[ft3/lb] * (1 + 3.8e-4[1/degF] * (T - Ti)) * (1 - 1e-5[1/psi] * (p - p0)))
    standardDensity: 56.6 lb/ft3
    heatCapacity: 0.6 Btu/lb/degF
    latentHeat: 0 Btu/lb
    k:
      gas: 3.11e6[psi] / p * exp(-13620[degR] / T)
    viscosity:
      oil: 0.02772[cP] * exp(3363[degR] / T)
      gas: 0.08 cP
  heavy:
    phase: oil
    molarMass: 508.9 g/mol
    density: 1 / (0.01635[ft3/lb] * (1 + 3.8e-4[1/degF] * (T - Ti)) * (1 - 1e-5[1/psi] * (p - p0)))
    standardDensity: 61.15 lb/ft3
    heatCapacity: 0.6 Btu/lb/degF
    viscosity: 0.01[cP] * exp(4908[degR] / T)
  inert:                                        # nitrogen and the oxides of carbon
    phase: gas
    molarMass: 32 g/mol
    critical: { pressure: 750 psi, temperature: 350 degR }
    heatCapacity: 0.226 Btu/lb/degF
    viscosity: 2.127e-4[cP] * (T / 1[degR])^0.702
  O2:
    phase: gas
    molarMass: 32 g/mol
    critical: { pressure: 730 psi, temperature: 277.9 degR }
    heatCapacity: 0.24 Btu/lb/degF
    viscosity: 2.196e-4[cP] * (T / 1[degR])^0.721
reactions:                                      # lumping the gases leaves each 11 % short of mass
  - equation: medium + 25.08 O2 -> 16.5 water + 20.8 inert
    rate: 0.28164e10[ft3/lbmol/d/psi] * exp(-E / (R * T)) * oil.medium^2 * pp.O2
    heat: 4.5216e6 Btu/lbmol                    # 16,000 Btu/lb, as for the others
  - equation: heavy + 45.17 O2 -> 29.71 water + 37.46 inert
    rate: 3.4054e10[ft3/lbmol/d/psi] * exp(-E / (R * T)) * oil.heavy^2 * pp.O2
    heat: 8.1424e6 Btu/lbmol
  - equation: light + 11.66 O2 -> 7.67 water + 9.67 inert # read: printed as burning the inert gas
    rate: 0.4035e10[ft3/lbmol/d/psi] * exp(-E / (R * T)) * oil.light^2 * pp.O2
    heat: 2.1024e6 Btu/lbmol
relativePermeability:
  law: corey-stone
  residual: { water: 0.25, oilToWater: 0.25, oilToGas: 0.09 } # read: printed as 0.9
  endPoint: { water: 0.5, oil: 1, gas: 1 }
initial:
  pressure: 815 psi
  temperature: if(z < 1.15[ft], 500[degF], Ti)
  saturation: { water: 0.3, oil: 0.4, gas: 0.3 }
  oil: { light: 0.7097, medium: 0.2063, heavy: 0.084 }
  gas: { inert: 0.71, O2: 0.29 }
wells:
  air: { cells: [[1, 1, 1]] }
  water: { cells: [[1, 1, 1]] }
  outlet: { cells: [[1, 1, 30]] }
schedule:
  - for: 28.8 min
    air: &air { inject: { O2: 0.21, inert: 0.79 }, rate: 108.1 scf/d, temperature: 120 degF }
    outlet: { pressure: 815 psi }
  - for: 931.2 min                              # to 0.667 d, which the paper also calls 18 hours
    air: *air
    water: { inject: { water: 1 }, rate: 19.458 lb/d, temperature: 120 degF }
    outlet: { pressure: 815 psi }
numerics: { enthalpyWeight: 0.5 }
report: { every: 10 min }
