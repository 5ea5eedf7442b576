import { expect, test } from 'vitest'
import type { Figure } from '../../core/models/simulation.ts'
import type { RunState } from '../../main/service/api.ts'
import { differencesOf } from '../../renderer/compare/differences.ts'
import { figureRows } from '../../renderer/compare/overlays.ts'

const run = (caseText: string, hash = 'aa', productVersion = '1') => ({
  caseText,
  files: [{ name: 'rock', hash }],
  productVersion,
})

test('comments, order and units are no differences', () => {
  expect(
    differencesOf([run('a: 1 d\nb: 0.3\nc: 100 degC'), run('# note\nc: 212 degF\nb: 30 %\na: 24 h')]),
  ).toEqual([])
})

test('every value, file and version that differs is listed', () => {
  const runs = [
    run('s: [{ for: 1 d }]\nk: 1 m'),
    run('s: [{ for: 1.000001 d }, { for: 2 d }]\nk: 1 s\nair: {}', 'bb', '2'),
  ]
  expect(Object.fromEntries(differencesOf(runs).map(({ input, values }) => [input, values]))).toEqual({
    's[1].for': ['1 d', '1.000001 d'],
    's[2].for': [undefined, '2 d'],
    k: ['1 m', '1 s'],
    air: [undefined, '{}'],
    'Contents of rock': ['SHA-256 aa', 'SHA-256 bb'],
    'Version of Porefront': ['1', '2'],
  })
})

test('figures are matched by name and kind, and a change of temperature is an interval', () => {
  const ended = (status: string, kelvin: number, kind: Figure['kind']) => {
    const figures = [
      { name: 'T', kind: 'temperature', value: kelvin },
      { name: 'oil', kind, value: 0 },
    ]
    return { state: { outcome: { status, figures } } as unknown as RunState }
  }
  const rows = figureRows(
    [ended('finished', 373.15, 'volume'), ended('finished', 383.15, 'mass'), ended('failed', 300, 'mass')],
    'field',
  )
  expect(rows.map(({ cells }) => cells.map(({ value, change }) => value + change))).toEqual([
    ['212', '230+18', '–'],
    ['0', '–', '–'],
    ['–', '0', '–'],
  ])
})
