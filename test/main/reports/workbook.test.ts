import ExcelJS from 'exceljs'
import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import type { RunRecord } from '../../../main/formats/run-record.ts'
import { exportRun } from '../../../main/reports/exports.ts'
import { box, madeUp, NAMES } from './records.ts'

async function readBack(record: RunRecord) {
  const { bytes } = await exportRun(record, 'xlsx', 'metric')
  const book = await new ExcelJS.Workbook().xlsx.load(Buffer.from(bytes))
  const rows = (sheet: ExcelJS.Worksheet) =>
    Array.from(sheet.getSheetValues().slice(1), (row = []) => (row as unknown[]).slice(1))
  return { bytes, sheets: Object.fromEntries(book.worksheets.map((sheet) => [sheet.name, rows(sheet)])) }
}

test('numbers are numbers in display units, under headers that state them', async () => {
  const { sheets } = await readBack(madeUp(box(2, 1, 1)))
  expect(Object.keys(sheets)).toEqual(['Summary', 'Series', 'Final fields', 'Balances', 'Input'])
  expect(sheets.Series[0]).toEqual(['time (d)', ...NAMES.map((name) => `${name} (kPa)`)])
  expect(sheets.Series[3]).toEqual([2, 200, 400, 600])
  expect(sheets['Final fields'][2]).toEqual([2, 1.5, 0.5, -0.5, 3, 4, 5])
  expect(sheets.Balances[2]).toEqual(['=1+1', 'kg', 1, 5, 2, 4, 3e-12])
  expect(sheets.Summary).toContainEqual(['Ñandú 試験', 1250, 'kg'])
})

test('the input comes back line for line, and no cell is a formula', async () => {
  const record = madeUp(box(2, 1, 1))
  const { bytes, sheets } = await readBack(record)
  expect(
    sheets.Input.slice(1)
      .map(([line = '']) => `${line}\n`)
      .join(''),
  ).toBe(record.caseText)
  for (const part of Object.values(unzipSync(bytes))) expect(strFromU8(part)).not.toMatch(/<f[ >]|<img/)
})

test('what a cell cannot hold is carried on, spelled out or marked', async () => {
  const caseText = 'x'.repeat(40000)
  const field = () => Float64Array.of(NaN, 274.15)
  const { sheets } = await readBack({ ...madeUp(box(2, 1, 1)), caseText, field, notes: 'a\u0000b' })
  expect(sheets.Input[1].length).toBeGreaterThan(1)
  expect(sheets.Input[1].join('')).toBe(caseText)
  expect(sheets.Summary).toContainEqual(['Notes', 'a[U+0000]b'])
  expect(sheets['Final fields'][1][4]).toEqual({ error: '#NUM!' })
})
