import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { formatNumber } from '../../../core/formula/kinds.ts'
import { exportRun } from '../../../main/reports/exports.ts'
import { pdfPages } from './read-back.ts'
import { box, madeUp, NAMES, recordOfCase } from './records.ts'

const example = (name: string) =>
  readFileSync(new URL(`../../../assets/examples/${name}.yaml`, import.meta.url), 'utf8')
const squeezed = (text: string) => text.replace(/\s/g, '')

test.each(['heap-wetting', 'oxygen-fireflood'])(
  'the report of %s has its figures and whole input',
  async (name) => {
    const record = recordOfCase(example(name))
    const pages = await pdfPages(record, 'si')
    for (const { label, value } of record.outcome!.figures) {
      expect(pages[0]).toContain(label)
      expect(pages[0].replaceAll(',', '')).toContain(formatNumber(value))
    }
    pages.forEach((page, at) => expect(page).toContain(`Porefront 9.8.7 · Page ${at + 1} of ${pages.length}`))
    const whole = squeezed(pages.join(''))
    for (const line of record.caseText.split('\n')) expect(whole).toContain(squeezed(line))
    expect(whole).toContain('Time(s)')
  },
)

test('awkward names are text in headings, legends, pictures, tables and the input', async () => {
  const whole = squeezed((await pdfPages(madeUp(box(4, 1, 3)))).join(''))
  expect(whole).toContain(NAMES.map(squeezed).join(''))
  for (const name of NAMES.map(squeezed))
    for (const use of [`1,250kg${name}`, `${name}at2d`, `${name}(°C)`, `${name}kg15243e-12`])
      expect(whole).toContain(use)
  expect(whole).toContain('indented:<imgonerror=x>')
})

test('a character with no glyph is spelled out', async () => {
  const [first] = await pdfPages({ ...madeUp(box(4, 1, 1)), notes: 'tube \u{1f9ea} bell \u0007' })
  expect(first).toContain('tube [U+1F9EA] bell [U+0007]')
})

test('the CJK font is embedded only when a text needs it', async () => {
  const plain = recordOfCase(example('oxygen-fireflood').replace('160 d', '1 d'))
  const embeds = async (name: string) =>
    Buffer.from((await exportRun({ ...plain, name }, 'pdf', 'si')).bytes).includes('NotoSansSC')
  expect([await embeds('Ñandú'), await embeds('試験')]).toEqual([false, true])
})

test.each([
  ['cancelled', 'Cancelled after 1 d of 2 d'],
  ['interrupted', 'Interrupted after 1 d of 2 d'],
  ['running', 'Still running after 1 d of 2 d'],
] as const)('a %s run says so at the top, and keeps its warnings', async (status, words) => {
  const whole = madeUp(box(4, 1, 1))
  const [first] = await pdfPages({
    ...whole,
    status,
    outcome: undefined,
    warnings: ['Mind the gap'],
    rows: whole.rows.slice(0, 2),
  })
  expect(first.slice(0, 150)).toContain(words)
  expect(first).toContain('Mind the gap')
})

test('a failed run gives its cause before its figures', async () => {
  const whole = madeUp(box(4, 1, 1))
  const outcome = {
    ...whole.outcome!,
    status: 'failed' as const,
    time: 43200,
    failure: 'The step collapsed.',
  }
  const [first] = await pdfPages({ ...whole, status: 'failed', outcome })
  expect(first).toMatch(/Failed after 0.5 d of 2 d.*The step collapsed\. Results when the run stopped/)
})

test('a steady run has no times and no charts', async () => {
  const text = (await pdfPages(madeUp(box(4, 3, 1), { frames: 1, duration: 0, series: [] }))).join(' ')
  expect(text).toContain('0 throughout')
  expect(text).not.toMatch(/Over time|\b0 d\b|Time steps/)
})

test('with dozens of outputs the report stays short and names what it leaves out', async () => {
  const many = Array.from({ length: 40 }, (_, at) => ({
    name: `n${at}`,
    label: `Item ${at}`,
    kind: 'number' as const,
  }))
  const record = madeUp(box(4, 3, 2), {
    fields: many,
    series: many.map((one, at) => ({ ...one, chart: `Group ${at >> 1}` })),
  })
  const rows = record.rows.map((row) => ({ ...row, series: row.series.with(0, 0) }))
  const pages = await pdfPages({ ...record, rows })
  expect(pages.length).toBeLessThanOrEqual(7)
  expect(pages.join(' ')).toMatch(
    /Zero throughout, so not drawn: Group 0 \(Item 0\).*Group 19\..*Further fields.*Item 39\./,
  )
})

test('notes and warnings longer than a page lose nothing', async () => {
  const record = madeUp(box(4, 1, 1))
  const lines = (word: string) => Array.from({ length: 150 }, (_, at) => `${word} ${at}.`)
  const outcome = { ...record.outcome!, warnings: lines('Warning') }
  const text = (await pdfPages({ ...record, outcome, notes: lines('Note').join('\n') })).join(' ')
  for (const line of [...lines('Warning'), ...lines('Note')]) expect(text).toContain(line)
})
