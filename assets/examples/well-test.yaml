# A day of drawdown and two of build-up in a damaged well. The flat slope of its plot gives the permeability.
porefront: 1
model: flow
title: Well test with drawdown and build-up
grid: { cells: [60, 1, 1], radial: { inner: 0.1 m, outer: 3000 m, thickness: 15 m } }
rock: { porosity: 0.2, permeability: 100 mD, compressibility: 5e-5 1/bar }
fluid: { viscosity: 2 cP, compressibility: 1e-4 1/bar }
initial: { pressure: 200 bar }
wells:
  well: { column: [1, 1], radius: 0.1 m, skin: 3 }
schedule:
  - { for: 24 h, well: { produce: 100 m3/d } }
  - { for: 48 h }
probes:
  observer: [40, 1, 1]
report: { every: 0.5 h }
