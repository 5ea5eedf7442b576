# A streaky reservoir section of 12,000 cells becomes 480 blocks that pass the same flow, ready for a thermal case.
porefront: 1
model: unit-cell
title: Coarsening a streaky section
geometry: { shape: rectangle, size: [300 m, 30 m], cells: [200, 60] }
structure: { type: log-normal, deviation: 1.5, correlation: [40 m, 2 m], seed: 2 }
rock:
  permeability: 800[mD] * structure
  porosity: 0.26 + 0.015 * log(structure)
coarsen: { by: [5, 5] }
