import { describe, expect, test } from 'vitest'
import { expectClose, expectWithin, finished, attempt, problemsOf } from '../../../run-case.ts'
import { DARCY, filesOf, plane } from './cases.ts'

const LAYERS = {
  structure: { type: 'layers', thicknesses: ['0.25 m', '0.75 m'] },
  rock: { permeability: ['1 D', '9 D'] },
}
const [ACROSS, ALONG] = [1 / (0.25 / 1 + 0.75 / 9), 0.25 + 0.75 * 9]

describe('steady cells', () => {
  test('layers in a box have their harmonic and arithmetic means, which are also the bounds', () => {
    const run = finished({
      model: 'unit-cell',
      geometry: { shape: 'box', size: ['2 m', '3 m', '1 m'], cells: [2, 3, 16] },
      ...LAYERS,
    })
    const wanted = { xx: ALONG, yy: ALONG, zz: ACROSS, xz: 0, 'zz.lower': ACROSS, 'zz.upper': ALONG }
    for (const [part, value] of Object.entries(wanted))
      expectWithin(run.figure(`permeability.${part}`) / DARCY, value, 1e-8, part)
    expectClose(run.figure('material.2'), 0.75, 1e-12)
    expect(run.outcome.warnings).toEqual([])
  })

  test('a laminate at 45 degrees has the cross term of its turned tensor', () => {
    const run = finished(
      plane([64, 64], { rock: { permeability: '1[D] / (2 + sin(2 * pi * (x + y) / 1[m]))' } }),
    )
    const [across, along] = [1 / 2, 1 / Math.sqrt(3)]
    expectClose(run.figure('permeability.xx') / DARCY, (across + along) / 2, 1e-3)
    expectClose(run.figure('permeability.xy') / DARCY, (across - along) / 2, 0.01)
    const error = Math.abs(run.figure('permeability.xx') / DARCY / ((across + along) / 2) - 1)
    expectClose(run.figure('permeability.error'), 1.25 * error, 0.2)
  })

  test('a uniform tensor comes back as it is', () => {
    const run = finished(
      plane([8, 8], {
        rock: { conductivity: { xx: '2 W/m/K', yy: '3 W/m/K', xy: '1 W/m/K', zz: '5 W/m/K' } },
      }),
    )
    for (const [part, value] of Object.entries({ xx: 2, xy: 1, yy: 3, zz: 5, 'xx.lower': 2 }))
      expectClose(run.figure(`conductivity.${part}`), value, 1e-10, part)
  })

  test('a Dirichlet box is too stiff, and oversampling removes most of that', () => {
    const [held, widened] = ['dirichlet', 'oversampled'].map(
      (boundary) =>
        finished(plane([32, 32], { ...LAYERS, boundary })).figure('permeability.yy') / DARCY / ACROSS - 1,
    )
    expect(held).toBeGreaterThan(0.1)
    expect(Math.abs(widened)).toBeLessThan(held / 5)
  })

  test('the correctors of a laminate are the closed forms', () => {
    const run = finished(
      plane([64, 2], { rock: { permeability: '1[D] / (2 + sin(2 * pi * x / 1[m]))' }, correctors: 'second' }),
    )
    // N′ = A / a − 1 = sin(2πx) / 2, and the second corrector's slope is −N.
    run.centres(0).forEach((x, cell) => {
      expectWithin(
        run.field('permeability.corrector.x')[cell],
        -Math.cos(2 * Math.PI * x) / (4 * Math.PI),
        3e-4,
      )
      expectWithin(
        run.field('permeability.corrector.xx')[cell],
        Math.sin(2 * Math.PI * x) / (8 * Math.PI ** 2),
        5e-5,
      )
    })
  })

  test('a conductivity that travels as a wave has the value of Cao, Zhai and Wong, by its heat capacity', () => {
    const rock = {
      conductivity: '0.3[W/m/K] * (2 + sin(2 * pi * (x / 1[m] - t / 2[s])))',
      heatCapacity: '6 J/m3/K',
    }
    const run = finished(plane([64, 1], { rock, cycle: { period: '2 s', steps: 128 } }))
    expectClose(run.figure('conductivity.xx'), 3 * 0.184914, 1e-3)
    expectClose(run.figure('conductivity.yy'), 0.6, 1e-9)
  })
})

describe('cells with a flow', () => {
  test('a mean flow along layers gives the speeds and the Taylor dispersion of two streams', () => {
    const rock = {
      ...LAYERS.rock,
      porosity: 0.25,
      diffusivity: '1e-6 m2/s',
      retardation: 2,
      conductivity: '2 W/m/K',
      heatCapacity: '2 MJ/m3/K',
    }
    const run = finished(
      plane([4, 128], { ...LAYERS, rock, flow: { mean: ['7e-6 m/s', '0 m/s'], heatCapacity: '4 MJ/m3/K' } }),
    )
    // The layers carry 1 and 9 µm/s, and add (Δq f₁ f₂ L)² / 12 D to a diffusion D.
    const added = (step: number, diffusion: number) => (step * 0.25 * 0.75) ** 2 / 12 / diffusion
    expectClose(run.figure('frontSpeed.x'), 7e-6 / 0.5, 1e-9)
    expectClose(run.figure('dispersion.xx'), 1e-6 + added(8e-6 / 0.25, 1e-6), 1e-3)
    expectClose(run.figure('dispersivity.longitudinal'), added(8e-6 / 0.25, 1e-6) / (7e-6 / 0.25), 1e-3)
    expectClose(run.figure('heatFrontSpeed.x'), 14e-6, 1e-9)
    expectClose(run.figure('heatDispersion.xx'), 2 + added(32, 2), 1e-3)
  })

  test('a flow with sources is taken as compressible, and lowers the diffusion to 1 / I₀(1)²', () => {
    const run = finished(
      plane([128, 2], {
        rock: { porosity: 1, diffusivity: '1 m2/s' },
        flow: { velocity: ['2 * pi * 1[m/s] * sin(2 * pi * x / 1[m])', '0 m/s'] },
      }),
    )
    expectClose(run.figure('dispersion.xx'), 0.62386, 1e-3)
  })
})

describe('generators', () => {
  test('a log-normal plane has its stated spread, and nearly its geometric mean (Matheron 1967)', () => {
    const structure = { type: 'log-normal', deviation: 1, correlation: ['6.25 cm', '6.25 cm'] }
    const run = finished(plane([96, 96], { structure, rock: { permeability: '2[D] * structure' } }))
    const logs = run.field('permeability').map((value) => Math.log(value / DARCY / 2))
    expectWithin(logs.reduce((a, b) => a + b) / logs.length, 0, 1e-9)
    expectClose(Math.sqrt(logs.reduce((sum, log) => sum + log ** 2, 0) / logs.length), 1, 1e-9)
    expectClose(Math.sqrt(run.figure('permeability.xx') * run.figure('permeability.yy')) / DARCY, 2, 0.05)
  })

  test("few lumps give Maxwell's value, and the seed fixes where they lie", () => {
    const lumpy = (seed: number) =>
      finished(
        plane([64, 64], {
          structure: { type: 'lumps', diameter: '16 cm', share: '10 %', seed },
          rock: { permeability: ['1 D', '0.2 D'] },
        }),
      )
    const [run, again, other] = [1, 1, 2].map(lumpy)
    const pull = ((0.2 - 1) / (0.2 + 1)) * 5 * Math.PI * 0.08 ** 2
    expectClose(
      (run.figure('permeability.xx') + run.figure('permeability.yy')) / 2 / DARCY,
      (1 + pull) / (1 - pull),
      0.01,
    )
    expect(again.field('permeability')).toEqual(run.field('permeability'))
    expect(other.field('permeability')).not.toEqual(run.field('permeability'))
  })

  test('an array has layer 1 on top, and in a vertical plane PERMZ is along y', () => {
    const files = filesOf({ 'rock.grdecl': 'PERMX\n2*10 2*30 /\nPERMY\n4*7 /\nPERMZ\n2*1 2*3 /\n' })
    const run = finished(
      plane([2, 2], { rock: { permeability: { file: 'rock.grdecl', unit: 'D' } }, numerics: { refine: 4 } }),
      files,
    )
    for (const [part, value] of Object.entries({ xx: 20, yy: 1.5, zz: 7 }))
      expectClose(run.figure(`permeability.${part}`) / DARCY, value, 1e-9, part)
    expectClose(run.field('permeability.xx')[0] / DARCY, 30, 1e-12)
  })
})

describe('bad input', () => {
  const K = { permeability: '1 D' }
  test.each([
    [{ rock: { porosity: 0.3 } }, 'rock', 'nothing to average'],
    [{ rock: { permeability: '1[D] * sin(9 * x / 1[m])' } }, 'rock.permeability', 'out of range'],
    [{ rock: { permeability: '1[D] * (1 + z / 1[m])' } }, 'rock.permeability', 'cannot depend on z'],
    [{ rock: { permeability: ['1 D', '2 D'] } }, 'rock.permeability', 'no materials'],
    [
      { rock: { permeability: { xx: '1 D', yy: '1 D', xy: '2 D' } } },
      'rock.permeability',
      'not positive definite',
    ],
    [{ rock: { permeability: { xx: '1 D', yy: '1 D', xz: '0.1 D' } } }, 'rock.permeability.xz', 'no xz'],
    [{ ...LAYERS, rock: K }, 'structure', 'No property uses'],
    [
      { ...LAYERS, structure: { type: 'layers', thicknesses: ['0.3 m', '0.3 m'] } },
      'structure.thicknesses',
      'add up to 0.6 m',
    ],
    [{ ...LAYERS, structure: { type: 'lumps', diameter: '0.1 m', share: 0.8 } }, 'structure.share', 'jam'],
    [{ rock: K, flow: { mean: ['1 m/d', '0 m/d'] } }, 'flow', 'carries nothing'],
    [{ rock: K, cycle: { period: '1 d' } }, 'cycle', 'Nothing varies'],
    [{ rock: K, coarsen: { by: [3, 2] } }, 'coarsen.by.0', 'whole blocks'],
    [{ rock: K, coarsen: { by: [2, 2] }, boundary: 'dirichlet' }, 'boundary', 'Coarsening takes only'],
  ])('%j is refused at %s', (rest, path, cause) => {
    const [problem] = problemsOf(plane([8, 8], rest))
    expect(problem.path.join('.')).toBe(path)
    expect(problem.cause).toContain(cause)
  })

  test('a value out of range in a sliver stops the run, with no figures', () => {
    const { outcome } = attempt(
      plane([4000, 1], { rock: { permeability: 'if(x < 0.0002[m], -1[D], 1[D])' } }),
    )
    expect(outcome).toMatchObject({
      status: 'failed',
      figures: [],
      failure: expect.stringContaining('not positive'),
    })
  })

  test('a mesh that leaves a large error says so', () => {
    const run = finished(
      plane([16, 16], { rock: { permeability: 'if((x - 0.5[m]) * (y - 0.5[m]) > 0[m2], 1[D], 100[D])' } }),
    )
    expect(run.outcome.warnings.join()).toContain('may leave an error')
    expect(run.figure('permeability.xx.lower') / DARCY).toBeLessThan(10)
  })
})
