# A gold heap under cyanide, then a rinse and a year of drain-down. Stagnant solution gives the rinse its long tail.
# All values are illustrative.
porefront: 1
model: heap
title: Gold heap with rinse and drain-down
geometry: { shape: column, height: 9 m, cellSize: 10 cm }   # one square metre of a wide heap
parameters:
  ratio: 6                                            # moles of cyanide per mole of oxygen at which both limit
ore:
  porosity: 0.35
  hydraulicConductivity: 0.02 cm/s
  dryDensity: 1600 kg/m3
  dispersivity: 10 cm
  retention: { law: van-genuchten, alpha: 8 1/m, n: 1.45, residualSaturation: 0.1 }
  stagnant: { share: 0.6, exchange: 0.03 1/d, contact: 0.4 }
species:
  Au:
    molarMass: 196.97 g/mol
    sorption: { kd: 0.02 L/kg }                       # carbon in the ore robs a little
  NaCN: { molarMass: 49.01 g/mol }
  O2: { molarMass: 32 g/mol, gas: { inAir: 20.95 %, solubility: 1.35 mol/m3/atm } }
minerals:
  exposed: { metal: Au, grade: 0.5 g/t }
  locked: { metal: Au, grade: 0.4 g/t, leachable: 60 % }
  cyanicide: { molarMass: 63.546 g/mol, grade: 150 g/t }   # soluble copper
reactions:
  - equation: exposed + 2 NaCN + 0.25 O2 -> Au
    rate: 0.1[m3/mol/d] * c.NaCN * ratio * c.O2 / (c.NaCN + ratio * c.O2 + 1e-6[mol/m3])
    order: 1
  - equation: locked + 2 NaCN + 0.25 O2 -> Au
    rate: 0.012[m3/mol/d] * c.NaCN * ratio * c.O2 / (c.NaCN + ratio * c.O2 + 1e-6[mol/m3])
    order: 1.5
  - equation: cyanicide + 3 NaCN ->
    rate: 2e-3[m3/mol/d] * c.NaCN
    order: 1
  - equation: NaCN ->                                 # lost as HCN
    rate: 0.01[1/d] * water.NaCN
initial: { saturation: 0.25 }
schedule:
  - { for: 120 d, irrigation: 10 L/h/m2, feed: { NaCN: 300 mg/L } }
  - { for: 40 d, irrigation: 10 L/h/m2 }              # rinse
  - { for: 365 d }                                    # drain-down
report: { every: 2.5 d }
