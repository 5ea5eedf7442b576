# One lift of the ore of "Fitting a column test", with P10, P50 and P90 bands for what is uncertain in the field.
# All values are illustrative.
porefront: 1
model: heap
title: Recovery forecast with error bands
parameters:
  k: 4e-4 m3/mol/d
  g: 2.5e-5 m3/mol/d
  scaleUp: 0.6          # rates in the heap against those in the column
geometry: { shape: column, height: 8 m, diameter: 10 m, cellSize: 20 cm }
ore:
  porosity: 0.35
  permeability: 3e-11 m2
  dryDensity: 1600 kg/m3
  dispersivity: 20 cm
  retention: { law: van-genuchten, alpha: 5e-4 1/Pa, n: 1.5, residualSaturation: 0.1 }
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
minerals:
  oxide: { metal: Cu, grade: 0.55 %, leachable: 88 % }
  gangue: { molarMass: 98.08 g/mol, grade: 2.5 % }
reactions:
  - { equation: oxide + acid -> Cu, rate: scaleUp * k * c.acid, order: 1.5 }
  - { equation: gangue + acid ->, rate: scaleUp * g * c.acid, order: 1 }
initial: { saturation: 0.3 }
schedule:
  - { for: 300 d, irrigation: 8 L/h/m2, feed: { acid: 12 g/L } }
report: { every: 3 d }
study:
  kind: monte-carlo
  members: 60
  vary:
    - { path: parameters.scaleUp, from: 0.35, to: 0.9, distribution: log-normal }
    - { path: minerals.oxide.grade, from: 0.5 %, to: 0.6 %, distribution: normal }
    - { path: minerals.gangue.grade, from: 1.5 %, to: 4 %, distribution: triangular }
  results: [recovery.Cu]
  series: [recovery.Cu, outflow.Cu]
