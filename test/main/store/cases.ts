/** A 1 m² column under 10 L/h/m2, so 0.24 m³ a day is applied. Five frames. */
export const COLUMN = `porefront: 1
model: heap
title: Column
geometry: { shape: column, height: 1 m, cellSize: 0.05 m }   # twenty cells
ore:
  porosity: 0.33
  permeability: 1.78e-11 m2
  retention: { law: van-genuchten, alpha: 1.35e-4 1/Pa, n: 1.411 }
initial: { saturation: 0.4 }
schedule:
  - { for: 1 d, irrigation: 10 L/h/m2 }
report: { every: 6 h }
`

/** Tens of millions of steps: it is still running whenever a test looks. */
export const ENDLESS = `${COLUMN.replace('for: 1 d', 'for: 400 d').replace('6 h', '20 min')}numerics: { maxStep: 0.5 s }\n`

/** Ten cells, whose porosity comes from a file. */
export const withRockFile = (fireflood: string): string =>
  fireflood
    .replace('porosity: 0.38', 'porosity: { file: rock.grdecl, keyword: PORO }')
    .replace('for: 160 d', 'for: 1 d')
export const ROCK_FILE = 'PORO\n5*0.3 5*0.38 /\n'

/** Long enough for the busiest machine; only there to end a test that hangs. */
export const PATIENTLY = { timeout: 100_000, interval: 30 }
