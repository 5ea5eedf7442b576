# An ester is pushed into a layer, left to make alcohol, and drawn back; the lag between the two measures the
# trapped oil. Cold injection slows the reaction near the well, and makes that oil seem less than it is.

# After Tezduyar, Park and Deans, whose method is supg. They give no rate, partition or permeability, so those
# here are chosen.
porefront: 1
model: transport
title: A single-well tracer test with cold injection
display: field
parameters:
  Sor: 0.15 # the trapped oil
  partition: 5 # of the ester, in oil over water
  layer: 10 ft # half of it; the bottom is its plane of symmetry, and tight rock lies above
  reservoir: 624 degR
  injected: 594 degR
geometry: { shape: radial, radii: [0.25 ft, 40.25 ft], height: 20 ft, cells: [40, 10] }
rock:
  porosity: if(z < layer, 0.34 * (1 - Sor), 0.001)
  permeability: if(z < layer, 1[D], 1e-8[D])
  dispersivity: { longitudinal: 0.3 ft, transverse: 0 ft }
fluid: { viscosity: 1 cP }
species:
  ester: { retardation: 1 + partition * Sor / (1 - Sor) }
  alcohol: {}
heat:
  initial: reservoir
  capacity: if(z < layer, 0.34 * (62.4 * (1 - Sor) + 24.96 * Sor) + 0.66 * 36, 36) * 1[Btu/ft3/degF]
  fluidCapacity: 62.4 Btu/ft3/degF
  conductivity: 34 Btu/ft/d/degF
reactions:
  - equation: ester -> alcohol
    rate: 0.04[1/d] * exp(70[kJ/mol] / R * (1 / reservoir - 1 / T)) * c.ester
boundaries:
  inner: {}
  outer: { pressure: 2000 psi }
schedule:
  - for: 1 d
    boundaries: { inner: { rate: 500 bbl/d, feed: { ester: 100 mol/m3 }, temperature: injected } }
  - for: 1 d
    boundaries: { inner: { rate: 500 bbl/d, temperature: injected } }
  - for: 12 d
  - for: 6 d
    boundaries: { inner: { rate: -325 bbl/d } }
report: { every: 0.2 d }
