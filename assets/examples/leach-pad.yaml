# A whole pad in three dimensions. Its top is irrigated and its flanks are not, so they keep their copper.
# All values are illustrative.
porefront: 1
model: heap
title: Oxide copper pad in 3-D
geometry: { shape: pad, base: [70 m, 45 m], height: 6 m, slope: 37 deg, cellSize: 0.75 m, cellWidth: 4 m }
ore:
  porosity: 0.35
  permeability: 2e-11 m2
  dryDensity: 1600 kg/m3
  dispersivity: 30 cm
  retention: { law: van-genuchten, alpha: 3e-4 1/Pa, n: 1.5, residualSaturation: 0.1 }
species:
  Cu: { molarMass: 63.546 g/mol }
  acid: { molarMass: 98.08 g/mol }
minerals:
  oxide:
    metal: Cu
    grade: 0.4[%] + 0.3[%] * x / 70[m]                # richer ore went to the east end
    leachable: 90 %
  gangue: { molarMass: 98.08 g/mol, grade: 2 % }      # counted as the acid that it can take
reactions:
  - { equation: oxide + acid -> Cu, rate: "5e-4[m3/mol/d] * c.acid", order: 1.5 }
  - { equation: gangue + acid ->, rate: "3e-5[m3/mol/d] * c.acid", order: 1 }
initial: { saturation: 0.35 }
schedule:
  - { for: 120 d, irrigation: 8 L/h/m2, feed: { acid: 12 g/L } }
probes:
  centre: [35 m, 22.5 m, 3 m]
  flank: [4 m, 22.5 m, 1 m]
report: { every: 3 d }
