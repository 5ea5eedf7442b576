# A sample of agglomerated ore, with tight lumps in a permeable matrix. It gives the permeability, conductivity and
# dispersivity to use in a heap.
porefront: 1
model: unit-cell
title: Effective properties of lumpy ore
geometry: { shape: rectangle, size: [20 cm, 20 cm], cells: [96, 96] }
structure: { type: lumps, diameter: 40 mm, share: 37.7 %, seed: 3 }
rock: # the matrix, then the lumps
  porosity: [0.42, 0.12]
  permeability: [20 D, 2 D]
  conductivity: [0.9 W/m/K, 2.4 W/m/K]
  diffusivity: [2e-9 m2/s, 5e-10 m2/s]
flow: { mean: [0 m/d, -0.005 m/d] }
correctors: first
