import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { CaseText } from '../../core/case/case-text.ts'
import { valueAt } from '../../core/models/schema/value-at.ts'
import { withEntryRaised, withKeyRenamed, without, withValue } from '../../renderer/editor/text-edits.ts'

const TEXT = `# The heading
grid: { cells: [10, 1, 1] }
rock:
  # From the core log
  porosity: 0.38            # measured
  heat: 3.0e6 J/m3/K        # guessed
stages:
  - { for: 1 d }   # first
  - { for: 2 d }
`
const valuesOf = (text: string) => new CaseText(text).values

test('changing a value changes nothing else of the text', () => {
  expect(withValue(TEXT, ['rock', 'porosity'], 0.41)).toBe(TEXT.replace('0.38', '0.41'))
  expect(withValue(TEXT, ['grid', 'cells', 1], 5)).toBe(TEXT.replace('10, 1', '10, 5'))
  expect(withValue(TEXT, ['stages', 0, 'for'], 'max(1[d], t)')).toBe(TEXT.replace('1 d', '"max(1[d], t)"'))
})

test('adding leaves the other lines as they were, and makes the parts on the way', () => {
  expect(withValue(TEXT, ['stages', 2], { for: '3 d' })).toBe(`${TEXT}  - { for: 3 d }\n`)
  expect(withValue(TEXT, ['air', 'density'], '1 kg/m3')).toBe(`${TEXT}air:\n  density: 1 kg/m3\n`)
  expect(valuesOf(withValue('ore:\n', ['ore', 'a', 'b'], 1))).toEqual({ ore: { a: { b: 1 } } })
})

test('comments outlast a cleared value, a new name and a move', () => {
  const edited = [
    without(TEXT, ['rock', 'porosity']),
    withKeyRenamed(TEXT, ['rock'], 'porosity', 'pores'),
    withEntryRaised(TEXT, ['stages'], 1),
  ]
  for (const text of edited) expect(text.match(/#.*/g)?.sort()).toEqual(TEXT.match(/#.*/g)?.sort())
  expect(edited.map(valuesOf)).toMatchObject([
    {},
    { rock: { pores: 0.38 } },
    { stages: [{ for: '2 d' }, { for: '1 d' }] },
  ])
  expect(valueAt(valuesOf(edited[0]), ['rock'])).toEqual({ heat: '3.0e6 J/m3/K' })
  expect(() => withKeyRenamed(TEXT, ['rock'], 'porosity', 'heat')).toThrow('is taken')
})

test('a change to what an alias shares falls in the one place', () => {
  const text = 'a: &x { b: 1 } # kept\nc: *x\nd: { <<: *x }\n'
  const all = { a: { b: 1 }, c: { b: 1 }, d: { b: 1 } }
  for (const key of ['a', 'c', 'd']) {
    const changed = withValue(text, [key, 'b'], 2)
    expect(valuesOf(changed)).toEqual({ ...all, [key]: { b: 2 } })
    expect(changed).toContain('# kept')
  }
  expect(valuesOf(without(text, ['a']))).toEqual({ c: { b: 1 }, d: { b: 1 } })
  expect(() => without(text, ['d', 'b'])).toThrow('cannot change d')
})

test('whatever is typed reads back as that text', async () => {
  const typed = fc.oneof(
    fc.string(),
    fc.constantFrom('<img onerror=x>', '=1+1', 'Ñandú 試験', 'a: b', '# no', '*x', 'null', '1', ''),
  )
  const places = fc.constantFrom(['rock', 'porosity'], ['stages', 0, 'for'], ['title'])
  await fc.assert(
    fc.property(typed, places, (text, path) => valueAt(valuesOf(withValue(TEXT, path, text)), path) === text),
    { seed: 1, numRuns: 500 },
  )
})
