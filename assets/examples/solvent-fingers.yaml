# A solvent twenty times thinner than the oil that it displaces breaks into fingers, seeded by slight ripples in
# the permeability. How far they run depends on how much the method smears them.
porefront: 1
model: transport
title: An unstable solvent flood
parameters:
  ratio: 20 # of the viscosities
  pure: 7000 mol/m3
geometry: { shape: rectangle, size: [2 m, 1 m], cells: [64, 32], thickness: 0.05 m }
rock:
  porosity: 0.25
  permeability: 1[D] * exp(0.1 * sin(29[1/m] * y + 2 * sin(11[1/m] * x)) + 0.1 * sin(47[1/m] * y + 7[1/m] * x))
  dispersivity: { longitudinal: 4 mm, transverse: 1 mm }
fluid:
  viscosity: 10[cP] / (1 + (ratio^0.25 - 1) * c.solvent / pure)^4 # the quarter-power rule
species:
  solvent: { diffusion: 1e-9 m2/s }
boundaries:
  left: { inflow: 0.25 m/d, feed: { solvent: pure } }
  right: { pressure: 10 MPa }
schedule:
  - for: 1 d
probes:
  middle: [1 m, 0.5 m]
report: { every: 0.025 d }
