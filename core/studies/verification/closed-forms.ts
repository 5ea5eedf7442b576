import { erfc } from '../../maths/erfc.ts'
import { largest } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { METHOD_NAMES } from '../../models/transport/methods.ts'
import { atLeast, atMost, convergence, withinShare } from './checks.ts'
import { runCase } from './run-case.ts'
import { together, type Depth, type Verification } from './verification.ts'

const DAY = 86400

/** Resident concentration behind a flux inlet, with first-order decay (van Genuchten and Alves 1982). */
function decayingFront(x: number, t: number, v: number, d: number, decay: number): number {
  if (t === 0) return 0
  const [u, spread] = [Math.sqrt(v * v + 4 * decay * d), 2 * Math.sqrt(d * t)]
  const wave = (w: number) => (v / (v + w)) * Math.exp(((v - w) * x) / (2 * d)) * erfc((x - w * t) / spread)
  return (
    wave(u) +
    wave(-u) +
    ((v * v) / (2 * decay * d)) * Math.exp((v * x) / d - decay * t) * erfc((x + v * t) / spread)
  )
}

function stripMiss(text: string, settings: string[]): number {
  const run = runCase(text, settings)
  const exact = (time: number) => decayingFront(0.6, time / DAY, 1, 0.05 + 1e-9 * DAY, 0.4)
  return largest(run.series('probe.middle.tracer').map((value, at) => value - exact(run.times[at])))
}

function strip(text: string, depth: Depth) {
  // The two discontinuous methods are the dearest, and need the fewest cells.
  const cellsFor = (method: string) =>
    depth === 'coarse' && method.endsWith('dg') ? ['geometry.cells=[50, 1]'] : []
  const checks = METHOD_NAMES.map((method) =>
    atMost(
      `The strip by ${method}: largest miss at the probe`,
      stripMiss(text, [`method=${method}`, ...cellsFor(method)]),
      method === 'fv' ? 0.01 : 0.03,
    ),
  )
  return { checks }
}

/** A bell in a flow at 45 degrees to the grid, whose spreading needs the whole tensor. */
function plume(cells: number) {
  const [along, across, start, travel] = [0.02, 0.002, 0.05 ** 2, 0.4 * Math.SQRT2]
  const slope = { pressure: '1[atm] - 1e3[Pa/m] * (x + y)' }
  const run = runCase({
    model: 'transport',
    geometry: { shape: 'rectangle', size: ['1.2 m', '1.2 m'], cells: [cells, cells] },
    rock: {
      porosity: 0.25,
      permeability: '1e-12 m2',
      dispersivity: { longitudinal: `${along} m`, transverse: `${across} m` },
    },
    fluid: { viscosity: '1 cP' },
    species: { dye: { initial: `1[mol/m3] * exp(-((x - 0.3[m])^2 + (y - 0.3[m])^2) / ${2 * start}[m2])` } },
    boundaries: { left: slope, right: slope, bottom: slope, top: slope },
    schedule: [{ for: '1e5 s' }],
    report: { every: '1e5 s' },
    // Dispersion is of first order in time, so the step falls with the square of the cell.
    numerics: { maxStep: `${4e6 / cells ** 2} s` },
  })
  const [c, { centres }] = [run.field('dye'), run.layout.mesh]
  const variances = [along, across].map((dispersivity) => start + 2 * dispersivity * travel)
  const offset = (cell: number, way: number) =>
    (centres[3 * cell] - 0.7 + (1 - 2 * way) * (centres[3 * cell + 2] - 0.7)) / Math.SQRT2
  const exact = (cell: number) =>
    variances.reduce(
      (value, variance, way) =>
        value * Math.sqrt(start / variance) * Math.exp(-(offset(cell, way) ** 2) / (2 * variance)),
      1,
    )
  const mass = totalOf(c)
  return {
    run,
    error: (1.2 / cells) * Math.sqrt(c.reduce((total, value, cell) => total + (value - exact(cell)) ** 2, 0)),
    ratios: variances.map(
      (variance, way) =>
        c.reduce((total, value, cell) => total + value * offset(cell, way) ** 2, 0) / mass / variance,
    ),
  }
}

function tensor(depth: Depth) {
  const levels = depth === 'full' ? [40, 60, 80, 120] : [40, 60]
  const runs = levels.map(plume)
  const { table, finestOrder } = convergence(
    'A plume across the grid by fv, L2',
    'cells',
    levels,
    runs.map(({ error }) => ({ c: error })),
  )
  const { run, ratios } = runs[runs.length - 1]
  const checks = [
    atLeast('The plume: order of c', finestOrder('c'), 1.7),
    ...ratios.map((ratio, way) =>
      withinShare(
        `The plume: variance ${['along', 'across'][way]} the flow, over the true one`,
        ratio,
        1,
        0.05,
      ),
    ),
    atMost('The plume: undershoot', run.figure('undershoot'), 1e-8),
    atMost('The plume: error of the balances', run.imbalance, 1e-8),
  ]
  return { checks, tables: [table] }
}

export const closedForms: Verification = {
  name: 'transport',
  title: 'A decaying front by every method, and a plume by the default',
  source: 'van Genuchten and Alves (1982)',
  run: (depth, readAsset) => together(strip(readAsset('examples/tracer-strip.yaml'), depth), tensor(depth)),
}
