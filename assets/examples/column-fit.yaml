# Fits three inputs to a column test's copper recovery and acid, with their standard errors.
# The data are synthetic: this case with k = 4e-4, g = 2.5e-5 and 88 % leachable, and noise added.
porefront: 1
model: heap
title: Fitting a column test
parameters:
  k: 2.5e-4 m3/mol/d    # copper oxide
  g: 4e-5 m3/mol/d      # gangue
geometry: { shape: column, height: 3 m, diameter: 0.3 m, cellSize: 10 cm }
ore:
  porosity: 0.35
  permeability: 3e-11 m2
  dryDensity: 1600 kg/m3
  dispersivity: 5 cm
  retention: { law: van-genuchten, alpha: 5e-4 1/Pa, n: 1.5, residualSaturation: 0.1 }
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
minerals:
  oxide: { metal: Cu, grade: 0.55 %, leachable: 75 % }
  gangue: { molarMass: 98.08 g/mol, grade: 2.5 % }    # counted as the acid that it can take
reactions:
  - { equation: oxide + acid -> Cu, rate: k * c.acid, order: 1.5 }
  - { equation: gangue + acid ->, rate: g * c.acid, order: 1 }
initial: { saturation: 0.3 }
schedule:
  - { for: 100 d, irrigation: 8 L/h/m2, feed: { acid: 12 g/L } }
report: { every: 1 d }
measured:
  - file: data/column-test.csv
    match: { recovery.Cu: Cu recovered, outflow.acid: Free acid }
study:
  kind: fit
  vary:
    - { path: parameters.k }
    - { path: parameters.g }
    - { path: minerals.oxide.leachable, to: 100 % }
