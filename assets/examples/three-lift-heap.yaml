# Three lifts of oxide copper ore, stacked 120 days apart, in a circuit with three ponds and solvent extraction.
# A storm on day 200 tests the ponds. All values are illustrative.
porefront: 1
model: heap
title: Three-lift oxide heap with ponds
geometry: { shape: trapezoid, base: 100 m, height: 15 m, slope: 37 deg, length: 100 m, cellSize: 1 m, lifts: [5 m, 5 m, 5 m] }
ore:
  porosity: 0.36 - 0.04 * load / 200[kPa]             # older lifts compact under newer ones
  permeability: 3e-11[m2] * exp(-load / 150[kPa])
  dryDensity: 1600 kg/m3
  dispersivity: 20 cm
  retention: { law: van-genuchten, alpha: 5e-4 1/Pa, n: 1.5, residualSaturation: 0.1 }
solution: { density: 1100 kg/m3, viscosity: 1.5 mPa*s }
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
minerals:
  oxide: { metal: Cu, grade: 0.55 %, leachable: 88 % }
  gangue: { molarMass: 98.08 g/mol, grade: 2.5 % }    # counted as the acid that it can take
reactions:
  - { equation: oxide + acid -> Cu, rate: "4e-4[m3/mol/d] * c.acid", order: 1.5 }
  - { equation: gangue + acid ->, rate: "2.5e-5[m3/mol/d] * c.acid", order: 1 }
weather:
  evaporation: 4 mm/d
  rain: { of: t, table: [[200 d, 0 mm/d], [200.5 d, 150 mm/d], [201.5 d, 150 mm/d], [202 d, 0 mm/d]] }
ponds:
  pregnant: { capacity: 3000 m3, area: 1000 m2, volume: 500 m3, overflowTo: storm }
  raffinate: { capacity: 2500 m3, area: 800 m2, volume: 1500 m3, keepAbove: 1000 m3, overflowTo: storm }
  storm: { capacity: 10000 m3, area: 3000 m2 }
plant: { from: pregnant, to: raffinate, extract: { Cu: 92 % }, returns: { acid: 1 }, bleed: 2 % }
initial: { saturation: 0.3 }
schedule:
  - { for: 120 d, irrigation: 8 L/h/m2, from: raffinate, feed: { acid: 12 g/L }, plantFlow: 68 m3/h }
  - { for: 120 d, lift: 2, irrigation: 8 L/h/m2, from: raffinate, feed: { acid: 12 g/L }, plantFlow: 58 m3/h }
  - { for: 120 d, lift: 3, irrigation: 8 L/h/m2, from: raffinate, feed: { acid: 12 g/L }, plantFlow: 48 m3/h }
  - { for: 40 d, plantFlow: 10 m3/h }                 # drain-down
report: { every: 2 d }
