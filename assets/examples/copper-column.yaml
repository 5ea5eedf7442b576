# A 4 m column test on oxide copper ore whose calcite takes acid: a leach, a rest and a rinse.
# The grades and rate constants are illustrative.
porefront: 1
model: heap
title: Oxide copper column test
geometry: { shape: column, height: 4 m, diameter: 0.3 m, cellSize: 4 cm }
ore:
  porosity: 0.33
  permeability: 1.78e-11 m2
  dryDensity: 1650 kg/m3
  dispersivity: 3 cm
  retention: { law: van-genuchten, alpha: 1.35e-4 1/Pa, n: 1.411 }
solution: { density: 1011 kg/m3, viscosity: 1 mPa*s }
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
sieve:
  - { opening: 12.7 mm, retained: 15 % }
  - { opening: 6.35 mm, retained: 25 % }
  - { opening: 1.7 mm, retained: 25 % }
  - { opening: 0 mm, retained: 35 % }
minerals:
  oxide: { metal: Cu, grade: 0.6 %, leachable: [80 %, 88 %, 94 %, 97 %] }
  calcite: { molarMass: 100.09 g/mol, grade: 0.5 % }
  silicate: { molarMass: 98.08 g/mol, grade: 3 % }    # counted as the acid that it can take
reactions:
  - equation: oxide + acid -> Cu
    core: { reagent: acid, diffusivity: 2e-11 m2/s, surfaceRate: 5e-9 m/s }
  - equation: calcite + acid ->
    rate: 5e-3[m3/mol/d] * c.acid
    order: 1
  - equation: silicate + acid ->
    rate: 1.5e-5[m3/mol/d] * c.acid
    order: 1
initial: { saturation: 0.4343 }
schedule:
  - { for: 80 d, irrigation: 8 L/h/m2, feed: { acid: 10 g/L } }
  - { for: 10 d }
  - { for: 10 d, irrigation: 8 L/h/m2 }
report: { every: 1 d }
