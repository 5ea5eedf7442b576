import { largestGap } from '../../maths/extremes.ts'
import { BandSolver, d4Order } from '../../schemes/stencil/band.ts'
import { Stencil } from '../../schemes/stencil/stencil.ts'
import { asPrinted, atMost, convergence, within, withinShare } from './checks.ts'
import { runCase } from './run-case.ts'
import { together, type Depth, type Findings, type Verification } from './verification.ts'

const COSINE = 'cos(pi * x / 2[m]) * cos(pi * y / 2[m])'
const HELD = { pressure: '0 Pa' }

/** u_t = ∇²u in the unit square or cube. */
export const unitDiffusion = (cells: readonly number[], parts: object) => ({
  model: 'flow',
  grid: { cells, size: ['1 m', '1 m', '1 m'] },
  rock: { porosity: 1, permeability: '1 m2' },
  fluid: { viscosity: '1 Pa*s', compressibility: '1 1/Pa' },
  initial: { pressure: '0 Pa' },
  ...parts,
})

const once = (seconds: number) => ({ schedule: [{ for: `${seconds} s` }], report: { every: `${seconds} s` } })

/** The amplitude that is left of one mode. With equal waves along all three axes, Douglas's leading error would cancel. */
function amplitude(n: number, method: string, step: number, seconds = 0.1, isSolid = false): number {
  const run = runCase(
    unitDiffusion([n, n, isSolid ? n : 1], {
      initial: { pressure: `1[Pa] * ${COSINE}${isSolid ? ' * cos(3 * pi * z / 2[m])' : ''}` },
      boundaries: { right: HELD, back: HELD, ...(isSolid && { bottom: HELD }) },
      ...{ method, numerics: { step: `${step} s` }, ...once(seconds) },
    }),
  )
  return run.field('pressure')[0] / run.field('pressure', 0)[0]
}

/** Of a cosine of some quarter waves along one axis, on the grid. */
const decayRate = (n: number, quarters = 1) => 4 * n ** 2 * Math.sin((quarters * Math.PI) / (4 * n)) ** 2

function orders(depth: Depth): Findings {
  const grids = depth === 'full' ? [10, 20, 40, 80] : [5, 10, 20]
  const space = convergence(
    'Cosine, in space',
    '1/h',
    grids,
    grids.map((n) => ({
      douglas: Math.abs(amplitude(n, 'douglas', 0.025 / n) - Math.exp(-0.05 * Math.PI ** 2)),
    })),
  )
  const steps = depth === 'full' ? [16, 32, 64, 128] : [16, 32]
  const error = (method: string, count: number, isSolid: boolean) =>
    Math.abs(
      amplitude(8, method, 0.1 / count, 0.1, isSolid) -
        Math.exp(-0.2 * decayRate(8) - (isSolid ? 0.1 * decayRate(8, 3) : 0)),
    )
  const expected = {
    'peaceman-rachford': 2,
    'crank-nicolson': 2,
    douglas: 2,
    brian: 2,
    'douglas-rachford': 1,
    fv: 1,
  }
  const rows = steps.map((count) =>
    Object.fromEntries(
      Object.keys(expected).map((method) => [method, error(method, count, method !== 'peaceman-rachford')]),
    ),
  )
  const time = convergence('Cosine, in time', 'steps', steps, rows)
  return {
    tables: [space.table, time.table],
    checks: [
      within('Order in space', space.finestOrder('douglas'), 2, 0.1),
      ...Object.entries(expected).map(([method, order]) =>
        within(`Order in time, ${method}`, time.finestOrder(method), order, 0.15),
      ),
      withinShare('Amplitude at t = 0.1, explicit', amplitude(20, 'explicit', 2.5e-4), 0.610498, 1e-3),
    ],
  }
}

const ROUGH = {
  porosity: '0.3 + 0.2 * sin(9 * x / 1[m])',
  permeability: '1[m2] * exp(2 * sin(7 * x / 1[m]) * cos(5 * y / 1[m]))',
}
const WELLS = { wells: { in: { cells: [[2, 2, 1]] }, out: { cells: [[10, 7, 1]] } } }
const rough = (method: string, parts: object = {}) =>
  runCase(
    unitDiffusion([12, 9, 1], {
      ...{ rock: ROUGH, ...WELLS, method, ...once(0.1), numerics: { step: '0.1 s', tolerance: 1e-12 } },
      schedule: [{ for: '0.1 s', in: { inject: '3 m3/s' }, out: { produce: '1 m3/s' } }],
      ...parts,
    }),
  )

function identities(): Partial<Findings> {
  const half = (step: number) => (step * decayRate(10)) / 2
  const gain = (step: number) => ((1 - half(step)) / (1 + half(step))) ** 2
  const reference = rough('band').field('pressure')
  const conserving = ['band', 'd4', 'peaceman-rachford', 'douglas-rachford', 'douglas', 'brian']
  return {
    checks: [
      within(
        "Peaceman and Rachford's gain in one step",
        amplitude(10, 'peaceman-rachford', 0.05, 0.05),
        gain(0.05),
        1e-12,
      ),
      atMost(
        'Their amplitude after 50 steps of 1000 h²',
        Math.abs(amplitude(10, 'peaceman-rachford', 10, 500)),
        1,
      ),
      atMost(
        'Brian against Douglas',
        largestGap(rough('brian').field('pressure'), rough('douglas').field('pressure')),
        1e-12,
      ),
      ...['fv', 'd4', 'iterative-adi', 'sip', 'sor', 'line-sor'].map((method) =>
        atMost(
          `${method} against band, in rough rock`,
          largestGap(rough(method).field('pressure'), reference),
          1e-8,
        ),
      ),
      atMost(
        'Balance of a closed reservoir, at worst',
        Math.max(...conserving.map((method) => rough(method).imbalance)),
        1e-10,
      ),
    ],
  }
}

function contractions(): Partial<Findings> {
  const measured = (method: string) =>
    runCase(
      unitDiffusion([20, 20, 1], {
        ...{ method, ...once(1), fluid: { viscosity: '1 Pa*s' }, source: '1 1/s' },
        boundaries: { left: HELD, right: HELD, front: HELD, back: HELD },
        numerics: { tolerance: 1e-11 },
      }),
    ).figure('contraction')
  const small = new Stencil([4, 3, 1])
  const printed = [1, 8, 4, 11, 7, 3, 10, 6, 2, 9, 5, 12]
  return {
    checks: [
      within("Jacobi's contraction at h = 1/20", measured('jacobi'), 0.987688, 0.001),
      within("Gauss and Seidel's", measured('gauss-seidel'), 0.975528, 0.001),
      within('That of SOR', measured('sor'), 0.729454, 0.03),
      within('That of line SOR', measured('line-sor'), 0.6404, 0.03),
      asPrinted(within('Band width of a 3 × 4 grid', new BandSolver(small, 'natural').bandWidth, 7, 0)),
      asPrinted(
        within(
          'Cells that have their printed D4 number',
          d4Order(small).filter((rank, cell) => rank + 1 === printed[cell]).length,
          12,
          0,
        ),
      ),
    ],
  }
}

export const singlePhaseSolvers: Verification = {
  name: 'single-phase-solvers',
  title: 'Alternating directions, band elimination, SIP and SOR',
  source: 'Textbook methods, from Peaceman and Rachford (1955) to Price and Coats (1974)',
  run: (depth) => together(orders(depth), identities(), contractions()),
}
