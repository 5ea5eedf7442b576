import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { finalFieldsTable } from '../../../main/formats/columns.ts'
import { csvLines } from '../../../main/formats/csv.ts'
import { seriesCsv } from '../../../main/formats/series-csv.ts'
import { box, madeUp } from '../reports/records.ts'

const parsed = (text: string) => Papa.parse(text, { dynamicTyping: true, skipEmptyLines: true }).data

test('the series have units in the header, and a name is never a formula', () => {
  const { layout, rows } = madeUp(box(2, 1, 1))
  const text = seriesCsv(layout, rows, 'metric')
  expect(text[0]).toBe('\ufeff')
  expect(parsed(text)).toEqual([
    ['time (d)', '<img onerror=x> (kPa)', "'=1+1 (kPa)", 'Ñandú 試験 (kPa)'],
    [0, 0, 0, 0],
    [1, 100, 200, 300],
    [2, 200, 400, 600],
  ])
})

test.each(['=1+1\nx', '+1', '-1', '@A1', '=a,"b"'])(
  'the field %j is text, and negative numbers stay numbers',
  (name) => {
    const record = madeUp(box(2, 1, 1), { fields: [{ name, label: name, kind: 'temperature' }] })
    expect(parsed([...csvLines(finalFieldsTable(record, 'metric'))].join(''))).toEqual([
      ['cell (-)', 'x (m)', 'y (m)', 'z (m)', `'${name} (degC)`],
      [1, 0.5, 0.5, -0.5, 1],
      [2, 1.5, 0.5, -0.5, 3],
    ])
  },
)
