# A tracer pulse in thin fast and slow layers. The layers are far below the mesh, yet they set how fast it spreads.
porefront: 1
model: multiscale
title: A pulse spreading in thin layers
method: hmm-drift
geometry: { size: [40 m, 10 m], cells: [120, 30] }
cell: { period: [0.1 m, 0.1 m], cells: [4, 40] }
structure: { type: layers, thicknesses: [4 cm, 6 cm] }
medium:
  diffusivity: 2e-8 m2/s
  velocity: [[0.2 m/d, 0.02 m/d], 0 m/d]
field:
  type: concentration
  initial: 10[mol/m3] * exp(-((x - 14[m])^2 + (y - 5[m])^2) / 1[m2])
schedule: [{ for: 150 d }]
probes:
  near: [18 m, 5 m]
  far: [25 m, 5 m]
report: { every: 3 d }
