import { parseUnit } from '../../../formula/units.ts'
import { atLeast, atMost, convergence, within, withinShare } from '../checks.ts'
import { runCase } from '../run-case.ts'
import { together, type AssetReader, type Findings, type Verification } from '../verification.ts'

const DARCY = parseUnit('D').factor

const cell = (cells: number[], rest: object) =>
  runCase({ model: 'unit-cell', geometry: { shape: 'rectangle', size: ['1 m', '1 m'], cells }, ...rest })

function laminate(readAsset: AssetReader): Partial<Findings> {
  const run = runCase(readAsset('cases/layered-cell.yaml'))
  return {
    checks: [
      withinShare('Laminate: permeability across, in D', run.figure('permeability.xx') / DARCY, 1 / 2, 1e-3),
      withinShare(
        'Laminate: permeability along, in D',
        run.figure('permeability.yy') / DARCY,
        1 / Math.sqrt(3),
        1e-3,
      ),
    ],
  }
}

/** Squares of 1 and 9 D have the geometric mean, 3 D (Dykhne 1971). */
function checkerboard(levels: number[]): Findings {
  const runs = levels.map((count) =>
    cell([count, count], { rock: { permeability: 'if((x - 0.5[m]) * (y - 0.5[m]) > 0[m2], 1[D], 9[D])' } }),
  )
  const shares = runs.map((run) => ({
    value: run.figure('permeability.xx') / DARCY / 3 - 1,
    'lower bound': 1 - run.figure('permeability.xx.lower') / DARCY / 3,
  }))
  const study = convergence('Checkerboard: distance from the geometric mean', 'cells', levels, shares)
  const { value, 'lower bound': below } = shares[levels.length - 1]
  return {
    tables: [study.table],
    checks: [
      // The corners' singularity has the exponent (4/π) atan √(1/9) (Kellogg 1975), and energy converges with twice that.
      within(
        'Checkerboard: order towards the geometric mean',
        study.finestOrder('value'),
        (8 / Math.PI) * Math.atan(1 / 3),
        0.05,
      ),
      atLeast(
        'Checkerboard: lesser margin of the value and the lower bound about it',
        Math.min(value, below),
        0,
      ),
      atMost(
        'Checkerboard: error over its estimate',
        value / runs[levels.length - 1].figure('permeability.error'),
        1,
      ),
    ],
  }
}

/** Between plates a distance h apart, D (1 + Pe² / 210) with Pe = U h / D (Taylor 1953; Aris 1956). */
function shear(): Partial<Findings> {
  const run = cell([4, 128], {
    rock: { porosity: 1, diffusivity: '1e-6 m2/s' },
    flow: { velocity: ['5e-5[m/s] * 6 * y * (1[m] - y) / 1[m2]', '0 m/s'] },
  })
  return {
    checks: [
      withinShare(
        'Flow between plates, Pe = 50: dispersion over diffusion',
        run.figure('dispersion.xx') / 1e-6,
        1 + 50 ** 2 / 210,
        1e-3,
      ),
      withinShare('Flow between plates: speed of the front, in m/s', run.figure('frontSpeed.x'), 5e-5, 1e-9),
    ],
  }
}

export const unitCells: Verification = {
  name: 'unit-cell',
  title: 'Effective properties of a laminate, a checkerboard and a shear flow',
  source: 'closed forms',
  run: (depth, readAsset) =>
    together(
      laminate(readAsset),
      checkerboard(depth === 'full' ? [16, 32, 64, 128, 256] : [16, 32, 64]),
      shear(),
    ),
}
