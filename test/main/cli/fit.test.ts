import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ExcelJS from 'exceljs'
import { expect, test } from 'vitest'
import { expectClose } from '../../run-case.ts'
import { porefront, scratchFolder } from './porefront.ts'

const OVEN = `porefront: 1
model: oxidation
pools:
  fuel: { rate: 1 1/h, temperature: 600 K, energy: 100 kJ/mol } # a guess
schedule: [{ for: 1 h, temperature: 600 K }]
`

function files(data: string) {
  const folder = scratchFolder()
  const [oven, lab] = ['oven.yaml', 'lab.csv'].map((name) => join(folder, name))
  writeFileSync(oven, OVEN)
  writeFileSync(lab, data)
  return {
    folder,
    oven,
    fit: ['fit', oven, lab, '--match', 'conversion==burnt', '--vary', 'pools.fuel.rate'],
  }
}

test('a fit gives its values as JSON, in the exports and in another case', async () => {
  // 1 − exp(−2 t), to a tenth of a point.
  const { folder, oven, fit } = files('time (min);=burnt (%)\n6;18,1\n15;39,3\n30;63,2\n60;86,5\n')
  const saved = join(folder, 'fitted.yaml')
  const { status, stdout } = porefront(...fit, '--json', '--out', folder, '--into', oven, '--save', saved)
  expect(status).toBe(0)
  const { values } = JSON.parse(stdout)
  expectClose(values['pools.fuel.rate'] * 3600, 2, 0.002)
  expect(values['pools.fuel.rate.standardError'] * 3600).toBeLessThan(0.005)
  expect(values.rmse).toBeLessThan(5e-4)
  expect(readFileSync(saved, 'utf8')).toMatch(/rate: (1.99|2.00)\d* 1\/h.*# a guess/)
  expect(readFileSync(join(folder, 'tables/table-01-Fitted-values.csv'), 'utf8')).toMatch(
    /\npools.fuel.rate,1 1\/h,[12]/,
  )
  const book = await new ExcelJS.Workbook().xlsx.readFile(join(folder, 'results.xlsx'))
  const measured = book.worksheets.find(({ name }) => name.includes('Fit to')).lastRow.values
  expect(measured.slice(1)).toEqual(['Measured', expect.closeTo(1 / 24, 9), 86.5])
})

test('an ambiguous number names its line and the flag that settles it', () => {
  const { fit } = files('time (min);=burnt (%)\n6;18.127\n15;39.347\n30;63.212\n')
  const { status, stderr } = porefront(...fit)
  expect(status).toBe(2)
  expect(stderr).toMatch(/line 2.*18.127 or 18127[^]*--decimal/)
  expect(porefront(...fit, '--decimal', 'point').status).toBe(0)
})
