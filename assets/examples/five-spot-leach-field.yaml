# Acid is injected at the corners of a five-spot in a uranium sand, and drawn from its middle. A coarse channel
# takes it to the producer early, and a rinse follows.
porefront: 1
model: transport
title: A five-spot leach field
geometry: { shape: rectangle, size: [40 m, 40 m], cells: [31, 31], thickness: 6 m }
rock:
  porosity: 0.28
  permeability: 2[D] * (1 + 4 * exp(-((y - 0.6 * x - 6[m]) / 4[m])^2))
  dispersivity: { longitudinal: 1 m, transverse: 0.1 m }
fluid: { viscosity: 1.1 cP }
species:
  acid: { diffusion: 1e-9 m2/s }
  uranium: { diffusion: 1e-9 m2/s }
  # The mineral is a species that all but stays put: a millionth of it is in the liquid.
  ore: { retardation: 1e6, initial: 1e-5 mol/m3 }
reactions:
  - equation: ore + 12 acid -> uranium
    rate: 600[m3/mol/d] * c.ore * c.acid
wells:
  SW: { at: [0 m, 0 m], rate: 15 m3/d, feed: { acid: 150 mol/m3 } }
  SE: { at: [40 m, 0 m], rate: 15 m3/d, feed: { acid: 150 mol/m3 } }
  NW: { at: [0 m, 40 m], rate: 15 m3/d, feed: { acid: 150 mol/m3 } }
  NE: { at: [40 m, 40 m], rate: 15 m3/d, feed: { acid: 150 mol/m3 } }
  producer: { at: [20 m, 20 m], rate: -60 m3/d }
schedule:
  - for: 120 d
  - for: 60 d
    wells: { SW: { rate: 15 m3/d }, SE: { rate: 15 m3/d }, NW: { rate: 15 m3/d }, NE: { rate: 15 m3/d } }
probes:
  channel: [10 m, 12 m]
  flank: [30 m, 8 m]
report: { every: 3 d }
