# A self-heating bed with poorly conducting lumps, solved on a coarse mesh. Zoom in to see the hot spot inside each lump.
porefront: 1
model: multiscale
title: Hot spots in a self-heating bed
method: two-scale
geometry: { size: [6 m, 3 m], cells: [48, 24] }
cell: { period: [0.25 m, 0.25 m], cells: [40, 40] }
medium:
  diffusivity: if((cell.x - 0.5)^2 + (cell.y - 0.5)^2 < 0.09, 1e-8[m2/s], 1e-6[m2/s])
field:
  type: temperature
  initial: 20 degC
  source: 2 K/d
  sides: { left: 20 degC, right: 20 degC, top: 20 degC }
schedule: [{ for: 60 d }]
probes:
  lump: [3.125 m, 0.875 m]
  gap: [3 m, 1 m]
report: { every: 2 d }
