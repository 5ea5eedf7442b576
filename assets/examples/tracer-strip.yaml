# A decaying tracer enters a uniform strip, for which there is a closed form. Every method runs it: change the
# one word after "method", and compare.
porefront: 1
model: transport
title: A decaying tracer through a uniform strip
method: fv
geometry: { shape: rectangle, size: [2 m, 0.1 m], cells: [200, 4] }
rock:
  porosity: 0.3
  permeability: 1 D
  dispersivity: { longitudinal: 5 cm, transverse: 5 mm }
fluid: { viscosity: 1 cP }
species:
  tracer: { diffusion: 1e-9 m2/s }
reactions:                                      # rate is per volume of fluid
  - equation: tracer ->
    rate: 0.4[1/d] * c.tracer
boundaries:                                     # the rest are closed
  left: { inflow: 0.3 m/d, feed: { tracer: 1 mol/m3 } } # total flux = inflow * feed
  right: { pressure: 1 atm }
schedule:
  - { for: 1.2 d }
probes:
  middle: [0.6 m, 0.05 m]
report: { every: 0.05 d }
