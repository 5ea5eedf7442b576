# A year in an aerated heap of chalcocite, chalcopyrite and pyrite at 3,000 m. Bacteria make the ferric iron,
# and the heap warms itself. The stoichiometry is the textbook's; grades and rate constants are illustrative.
porefront: 1
model: heap
title: Aerated sulphide heap that heats itself
geometry: { shape: trapezoid, base: 50 m, height: 8 m, slope: 37 deg, cellSize: 0.6 m }
parameters:
  KFe: 2 mol/m3                                       # half-rate concentrations
  KO2: 0.02 mol/m3
  KAcid: 5 mol/m3
ore:
  porosity: 0.36
  permeability: 1e-10 m2
  dryDensity: 1700 kg/m3
  dispersivity: 30 cm
  retention: { law: van-genuchten, alpha: 1e-3 1/Pa, n: 1.6, residualSaturation: 0.15 }
solution: { density: 1100 kg/m3, viscosity: 1.5 mPa*s }
air: { pipes: { height: 0.5 m, spacing: 3 m } }
heat: { conductivity: 1 W/m/K }
weather:
  altitude: 3000 m
  temperature: 15[degC] + 5[K] * cos(2 * pi * t / 365[d])
  humidity: 30 %
  sun: 120 W/m2
  evaporation: 3 mm/d
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
  Fe2: { molarMass: 55.845 g/mol }
  Fe3: { molarMass: 55.845 g/mol }
  O2:
    molarMass: 32 g/mol
    gas:
      inAir: 20.95 %
      solubility: 1.3[mol/m3/atm] * exp(1500[K] * (1 / T - 1 / 25[degC]))
minerals:
  chalcocite: { metal: Cu, metalAtoms: 2, grade: 0.5 %, leachable: 92 % }
  blaubleibend: { metal: Cu, metalAtoms: 6, grade: 0 }   # Cu6S5, which the first stage leaves
  chalcopyrite: { metal: Cu, grade: 0.15 %, leachable: 40 % }
  pyrite: { molarMass: 119.98 g/mol, grade: 3 % }
  sulphur: { grade: 0 }
  gangue: { molarMass: 98.08 g/mol, grade: 2 % }      # counted as the acid that it can take
  bacteria: { molarMass: 25 g/mol, grade: 0.1 g/t }   # biomass, fixed on the ore
reactions:
  - equation: 5 chalcocite + 8 Fe3 -> 4 Cu + 8 Fe2 + blaubleibend
    rate: 5e-3[m3/mol/d] * c.Fe3
    order: 1.3
    activation: { energy: 20 kJ/mol }
  - equation: blaubleibend + 12 Fe3 -> 6 Cu + 12 Fe2 + 5 sulphur
    rate: 1e-2[1/d] * c.Fe3 / (KFe + c.Fe3)
    order: 1
    activation: { energy: 80 kJ/mol }
  - equation: chalcopyrite + 4 Fe3 -> Cu + 5 Fe2 + 2 sulphur
    rate: 8e-4[1/d] * c.Fe3 / (KFe + c.Fe3)
    order: 2
    activation: { energy: 78 kJ/mol }
  - equation: pyrite + 14 Fe3 -> 15 Fe2 + 8 acid
    rate: 2e-3[1/d] * c.Fe3 / (KFe + c.Fe3 + c.Fe2)
    order: 2
    activation: { energy: 60 kJ/mol }
  - equation: Fe2 + 0.25 O2 + 0.5 acid -> Fe3 + 0.01 bacteria
    rate: >-
      100[1/d] * solid.bacteria * exp(-((T - 38[degC]) / 22[K])^2)
      * c.Fe2 / (KFe + c.Fe2) * c.O2 / (KO2 + c.O2) * c.acid / (KAcid + c.acid)
    heat: 100 kJ/mol                                  # about 400 kJ for each mole of oxygen
  - equation: sulphur + 1.5 O2 -> acid
    rate: 4e-3[1/d] * c.O2 / (KO2 + c.O2)
    order: 1
    activation: { energy: 50 kJ/mol }
    heat: 600 kJ/mol
  - equation: bacteria ->
    rate: 0.05[1/d] * (1 + solid.bacteria / 0.2[mol/m3]) * (1 - X)
  - equation: gangue + acid ->
    rate: 1.5e-5[m3/mol/d] * c.acid
    order: 1
initial: { saturation: 0.3, temperature: 15 degC, solution: { acid: 10 g/L, Fe2: 1 g/L } }
schedule:
  - for: 365 d
    irrigation: 3 L/h/m2
    feed: { acid: 12 g/L, Fe2: 1.5 g/L, Fe3: 1 g/L }
    temperature: 20 degC
    aeration: 0.3 Nm3/m2/h
probes:
  core: [25 m, 3 m]
report: { every: 5 d }
