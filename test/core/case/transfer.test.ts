import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { readCase } from '../../../core/case/read-case.ts'
import { transfer } from '../../../core/case/transfer/transfer.ts'
import { example, expectClose, finished, problemsOf } from '../../run-case.ts'
import { sharedPath, testWithShared } from '../../shared-data.ts'
import { DARCY, filesOf, plane } from '../models/unit-cell/cases.ts'

const textOf = (written: object) => stringify({ porefront: 1, ...written })

function applied(cell: object, target: string, files: Record<string, string> = {}) {
  const run = finished(cell, filesOf(files))
  const field = (name: string) =>
    run.layout.fields.some((one) => one.name === name) ? Float64Array.from(run.field(name)) : undefined
  const result = transfer(
    { text: textOf(cell), figures: run.outcome.figures, field },
    target,
    'blocks.grdecl',
    (text, file) => readCase(text, filesOf({ ...files, ...(file && { [file.name]: file.text }) })),
  )
  return {
    ...result,
    run,
    values: parse(result.text),
    files: filesOf({ 'blocks.grdecl': result.file?.text ?? '' }),
  }
}

const STACK = {
  structure: { type: 'layers', thicknesses: ['0.5 m', '0.5 m'] },
  rock: {
    porosity: [0.2, 0.4],
    permeability: ['1e-11 m2', '3e-11 m2'],
    conductivity: ['1 W/m/K', '3 W/m/K'],
  },
}
const LAYERS = plane([8, 8], STACK)

const transportSection = (side: string, opposite: string) =>
  textOf({
    model: 'transport',
    geometry: { shape: 'rectangle', size: ['1 m', '1 m'], cells: [4, 4], plane: 'vertical' },
    ...{ rock: { porosity: 0.1, permeability: '1 D' }, fluid: { viscosity: '1 cP' }, species: { salt: {} } },
    boundaries: {
      [side]: { pressure: '2 bar', feed: { salt: '1 mol/m3' } },
      [opposite]: { pressure: '1.99 bar' },
    },
    schedule: [{ for: '1 s' }],
    report: { every: '1 s' },
  })

describe('one value for the whole case', () => {
  test('a heap takes the vertical permeability, keeps its comments, and is told of the rest', () => {
    const { values, dropped, text } = applied(LAYERS, example('heap-wetting'))
    expect(values.ore).toMatchObject({ permeability: '1.5e-11 m2', porosity: 0.3 })
    expect(values.ore).not.toHaveProperty('hydraulicConductivity')
    expect(text.split('\n')[0]).toBe(example('heap-wetting').split('\n')[0])
    expect(dropped.join()).toMatch(
      /permeability of 20\.2\d D along the case's x.*conductivity: the case has no place/,
    )
  })

  test("a reservoir takes the diagonal in its own axes, by the cell's plane", () => {
    const level = { ...LAYERS, geometry: { ...LAYERS.geometry, plane: 'horizontal' } }
    const [upright, flat] = [LAYERS, level].map((cell) => applied(cell, example('steamflood')))
    expect(upright.values.rock.permeability).toEqual({ x: '2e-11 m2', y: '2e-11 m2', z: '1.5e-11 m2' })
    expect(flat.values.rock.permeability).toEqual({ x: '2e-11 m2', y: '1.5e-11 m2', z: '2e-11 m2' })
    expectClose(parseFloat(upright.values.rock.conductivity), Math.cbrt(2 * 2 * 1.5), 1e-5)
    expect(upright.dropped.join()).toContain('geometric mean')
  })

  test('cross terms that are lost are named', () => {
    const tilted = plane([4, 4], { rock: { permeability: { xx: '2 D', yy: '2 D', zz: '2 D', xy: '1 D' } } })
    expect(applied(tilted, example('well-test')).dropped).toEqual([
      expect.stringMatching(/cross terms of the permeability, up to 50 %/),
    ])
  })

  test('a transport case takes the dispersivity and the diffusion', () => {
    const cell = plane([4, 32], {
      ...STACK,
      rock: { ...STACK.rock, diffusivity: '1e-6 m2/s' },
      flow: { mean: ['1e-6 m/s', '0 m/s'] },
    })
    const { values, run } = applied(cell, transportSection('left', 'right'))
    expect(values.rock).toMatchObject({ permeability: '2e-11 m2', verticalPermeability: '1.5e-11 m2' })
    expectClose(
      parseFloat(values.rock.dispersivity.longitudinal),
      run.figure('dispersivity.longitudinal'),
      1e-5,
    )
    expectClose(parseFloat(values.species.salt.diffusion), 1e-6 * Math.sqrt(8 / 9), 1e-5)
  })

  test('a model that takes none is refused', () => {
    expect(() => applied(LAYERS, textOf(LAYERS))).toThrow("does not take a cell's results")
  })
})

describe('blocks', () => {
  const BLOCKS = plane([8, 8], {
    rock: { permeability: 'if(y < 0.5[m], 1e-11[m2], 3e-11[m2])', porosity: 'if(y < 0.5[m], 0.2, 0.4)' },
    coarsen: { by: [4, 4] },
  })

  test.each([
    ['left', 'right', 2e-11],
    ['bottom', 'top', 1.5e-11],
  ])(
    'a transport case on another mesh passes the flow of the layers from %s to %s',
    (side, opposite, permeability) => {
      const { text, files } = applied(BLOCKS, transportSection(side, opposite))
      expectClose(finished(text, files).at('fed.salt'), (permeability * 1000) / 1e-3, 1e-5)
    },
  )

  test('blocks that are all alike serve as well', () => {
    const { text, files } = applied(
      { ...BLOCKS, rock: { permeability: '1e-11 m2', porosity: 0.3 } },
      transportSection('left', 'right'),
    )
    expectClose(finished(text, files).at('fed.salt'), 1e-5, 1e-5)
  })

  test('a heap has the blocks the right way up, and refuses those that do not cover it', () => {
    const column = (height: string) =>
      textOf({
        model: 'heap',
        geometry: { shape: 'column', height, diameter: '0.2 m', cellSize: '0.25 m' },
        ore: {
          porosity: 0.3,
          permeability: '1 D',
          retention: { law: 'van-genuchten', alpha: '1 1/m', n: 2 },
        },
        ...{ initial: { saturation: 0.5 }, drain: 'free', schedule: [{ for: '1 s' }] },
      })
    const tall = { ...BLOCKS, coarsen: { by: [8, 4] } }
    const { text, files } = applied(tall, column('1 m'))
    const run = finished(text, files)
    const heights = run.centres(2)
    run
      .field('waterContent', 0)
      .forEach((held, cell) => expectClose(held, heights[cell] < 0.5 ? 0.1 : 0.2, 1e-6))
    expect(problemsOf(text.replace('height: 1 m', 'height: 2 m'), files)[0].cause).toContain(
      'reach from 0 to 1 m along z',
    )
  })

  testWithShared(
    'SPE10 layer 84, coarsened 5 by 5, passes the fine flow within 15 %, and closer than plain means',
    () => {
      const fine = {
        'layer.grdecl': readFileSync(sharedPath('data/thermal/spe10-model2-layer84.grdecl'), 'utf8'),
      }
      const rock = {
        permeability: { file: 'layer.grdecl', unit: 'mD' },
        porosity: { file: 'layer.grdecl', keyword: 'PORO' },
      }
      const held = (near: string, far: string) => ({
        [near]: { pressure: '2 bar' },
        [far]: { pressure: '1 bar' },
      })
      const flowCase = (boundaries: object, given: object = rock, cells = [60, 220, 1]) => ({
        ...{ model: 'flow', grid: { cells, size: ['1200 ft', '2200 ft', '2 ft'] }, rock: given, boundaries },
        ...{
          fluid: { viscosity: '1 cP' },
          initial: { pressure: '1 bar' },
          schedule: [{ for: '1 s' }],
          report: { every: '1 s' },
        },
      })
      const geometry = {
        shape: 'rectangle',
        plane: 'horizontal',
        size: ['1200 ft', '2200 ft'],
        cells: [60, 220],
      }
      const { values, files, run } = applied(
        { model: 'unit-cell', geometry, rock, coarsen: { by: [5, 5] } },
        textOf(flowCase(held('left', 'right'))),
        fine,
      )

      const all = fine['layer.grdecl'].split('PERMX')[1].split('/')[0].trim().split(/\s+/).map(Number)
      const means = (power: number) =>
        Array.from({ length: 12 * 44 }, (_, block) => {
          const inside = Array.from(
            { length: 25 },
            (_, at) =>
              all[5 * (block % 12) + (at % 5) + 60 * (5 * Math.floor(block / 12) + Math.floor(at / 5))],
          )
          return (inside.reduce((sum, value) => sum + value ** power, 0) / 25) ** power
        })
      // The blocks are matched to the first two flows. The third, which runs askew, is new to them.
      const drives = [
        held('left', 'right'),
        held('front', 'back'),
        {
          left: { pressure: '2[bar] - 1[bar] * (1 - y / 2200[ft])' },
          right: { pressure: '1[bar] * y / 2200[ft]' },
        },
      ]
      for (const boundaries of drives) {
        const rateOf = (written: object, options: object) =>
          finished(written, options).at(`boundary.${Object.keys(boundaries)[0]}.rate`)
        const wanted = rateOf(flowCase(boundaries), filesOf(fine))
        const plain = { porosity: 0.2, permeability: { file: 'k', keyword: 'PERMX', unit: 'mD' } }
        const misses = [1, -1].map((power) =>
          Math.abs(
            rateOf(
              flowCase(boundaries, plain, [12, 44, 1]),
              filesOf({ k: `PERMX\n${means(power).join('\n')} /` }),
            ) /
              wanted -
              1,
          ),
        )
        const miss = Math.abs(rateOf({ ...values, boundaries }, files) / wanted - 1)
        expect(miss).toBeLessThan(Math.min(0.15, ...misses))
      }
      const fineRate = finished(flowCase(held('left', 'right')), filesOf(fine)).at('boundary.left.rate')
      expectClose(
        run.figure('permeability.xx') / DARCY,
        (fineRate * 1e-3 * 1200) / (1e5 * 2200 * 2 * 0.3048) / DARCY,
        1e-6,
      )
    },
  )
})
