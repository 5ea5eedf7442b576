import ExcelJS from 'exceljs'
import { describe, expect, test } from 'vitest'
import { ColumnReader } from '../../../core/case/tables/columns.ts'
import { readSheet } from '../../../core/case/tables/sheet.ts'
import { decodeText } from '../../../main/formats/text-file.ts'
import { DAY, example, expectClose, finished, problemsOf, simulationOf } from '../../run-case.ts'

const COLUMN = example('copper-column')
const EXPECTED = [
  [0, 0.005],
  [1.5, 8.169],
  [20, 3.25],
  [45, 0.5],
]

const options = (file: string | Uint8Array, keys: object = {}) => ({
  settings: [`measured=${JSON.stringify([{ file: 'lab', match: { 'grade.Cu': 'Cu' }, ...keys }])}`],
  readFile: () => (typeof file === 'string' ? file : decodeText(file)),
})
const pointsOf = (file: string | Uint8Array, keys?: object) =>
  simulationOf(COLUMN, options(file, keys)).layout.measured[0].points.map(([time, value]) =>
    [time / DAY, value].map((one) => Number(one.toPrecision(10))),
  )

const CLEAN = 'time (d),Cu (g/L)\n0,<0.01\n1.5,8.169\n20,3.25\n45,0.5\n'
const dated = (...dates: string[]) =>
  `date,Cu [g/L]\n${dates[0]},<0.01\n${dates[1]},8.169\n${dates[2]},3.25\n${dates[3]},0.5\n`

describe('one measured file gives the same points', () => {
  test.each([
    ['clean', CLEAN],
    ['with a byte-order mark and Windows line ends', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    [
      'in a Windows code page',
      Buffer.from(`Ensayo de lixiviación, 25 °C\n${CLEAN.replace('g/L', 'kg/m³')}`, 'latin1'),
    ],
    ['with semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['in capitals, with full-width brackets', CLEAN.replace(/.*/, 'TIME (D),CU （G/L）')],
    ['with dashes for a unit row', CLEAN.replace('\n', '\n-,-\n')],
    ['with a declared separator', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['with quoted decimal commas', 'time (d),Cu (g/L)\n0,"<0,01"\n"1,5","8,169"\n20,"3,25"\n45,"0,5"\n'],
    [
      'under titles, with a unit row',
      'Column C-12;;\nHeight;4;m\n\ntime;Cu;Operator\nd;g/L;\n0;< 0.01;AB\n1.5;8.169;AB\n20;3.25;CD\n45;0.5;\n',
    ],
    [
      'with blank rows, blank cells and a total',
      'time (d),Cu (g/L),pH\n\n0,<0.01,2\n,,\n1.5,8.169,\n7,,2\n9,n/a,2\n20,3.25,2\n45,0.5,2\nAverage,3.97,2\n',
    ],
    ['in other units, out of order', 'Hours,Cu_mg_per_L\n1080,500\n0,<10\n36,8169\n480,3250\n'],
    ['with thousands marked', "time (h);Cu (mg/L)\n0;<10\n36;8 169\n480;3'250\n1.080,0;500\n"],
    ['with units in the cells', 'time,Cu\n0 d,<0.01 g/L\n36 h,8.169 g/L\n20 d,3250 mg/L\n45 d,0.5 g/L\n'],
    ['with ISO dates', dated('2026-03-04', '2026-03-05 12:00', '2026-03-24T00:00:00', '2026-04-18')],
    ['with the day first', dated('04/03/2026', '05/03/2026 12:00', '24/03/2026', '18/04/2026')],
    ['with the month first', dated('3/4/26', '3/5/26 12:00 PM', '3/24/26', '4/18/26')],
    ['with named months', dated('4-Mar-2026', '5-Mar-2026 12:00', '24 March 2026', '18.04.2026')],
    [
      'with hours and minutes elapsed',
      dated('0:00', '36:00', '480:00:00', '1080:00').replace('date', 'elapsed'),
    ],
  ])('%s', (_, file) => expect(pointsOf(file)).toEqual(EXPECTED))

  async function workbook(fill: (book: ExcelJS.Workbook) => void) {
    const book = new ExcelJS.Workbook()
    fill(book)
    return new Uint8Array(await book.xlsx.writeBuffer())
  }
  const day = (days: number) => new Date(Date.UTC(2026, 2, 4) + days * DAY * 1000)

  test.each([
    [
      'numbers',
      [
        ['time (d)', 'Cu (g/L)'],
        [0, '<0.01'],
        [1.5, 8.169],
        [20, 3.25],
        [45, 0.5],
      ],
    ],
    [
      'dates, formulas and gaps',
      [
        ['Test <1> & co'],
        [],
        [null, 'date', 'Cu'],
        [null, null, '[g/L]'],
        [null, day(0), '<0.01'],
        [null, day(1.5), { formula: '8+0.169', result: 8.169 }],
        [],
        [null, day(7)],
        [null, day(20), 3.25],
        [null, day(45), 0.5],
      ],
    ],
    [
      'numbers as text',
      [
        ['time (d)', { richText: [{ text: 'Cu ' }, { text: '(g/L)' }] }],
        ['0', '<0,01'],
        ['1,5', '8,169'],
        ['20', '3,25'],
        ['45', '0,5'],
      ],
    ],
  ])('as a workbook of %s', async (_, rows) => {
    expect(pointsOf(await workbook((book) => book.addWorksheet('Data').addRows(rows)))).toEqual(EXPECTED)
  })

  test('a workbook with the Mac epoch, percent cells and two sheets', async () => {
    const file = await workbook((book) => {
      book.properties.date1904 = true
      book.addWorksheet('Sieve').addRows([
        ['a', 'b'],
        [1, 2],
      ])
      const sheet = book.addWorksheet('Leach')
      sheet.addRows([
        ['date', 'Cu'],
        [day(0), 0.05],
        [day(20), 0.354],
      ])
      sheet.getColumn(2).numFmt = '0.0%'
    })
    const keys = { match: { 'recovery.Cu': 'Cu' }, start: '2026-03-03' }
    expect(pointsOf(file, { ...keys, sheet: 'Leach' })).toEqual([
      [1, 0.05],
      [21, 0.354],
    ])
    expect(problemsOf(COLUMN, options(file, keys))[0].mend).toMatch(/--sheet.*Sieve, Leach/)
    expect(() => decodeText(file.subarray(0, 500))).toThrow(/damaged/)
  })
})

test.each([
  [
    'time (d);Cu (g/L)\n1;8.169\n2;7.250\n',
    /line 2.*"8.169" could be 8.169 or 8169/,
    /--decimal/,
    { decimal: 'point' },
    [
      [1, 8.169],
      [2, 7.25],
    ],
  ],
  [
    'time (d);Cu (g/L)\n1,5;8.169\n2;7\n',
    /line 2.*could be/,
    /--decimal/,
    { decimal: 'comma' },
    [
      [1.5, 8169],
      [2, 7],
    ],
  ],
  [
    'date,Cu (g/L)\n03/04/2026,1\n03/05/2026,2\n',
    /line 2.*day\/month or month\/day/,
    /--dates/,
    { dates: 'month-first' },
    [
      [0, 1],
      [1, 2],
    ],
  ],
  [
    'time,Cu (g/L)\n1,1\n2,2\n',
    /"time" has no unit/,
    /--unit/,
    { units: { time: 'd' } },
    [
      [1, 1],
      [2, 2],
    ],
  ],
  [
    't1 (d),t2 (d),Cu (g/L)\n1,3,1\n2,4,2\n',
    /no one column of times/,
    /--time/,
    { time: 't2' },
    [
      [3, 1],
      [4, 2],
    ],
  ],
])('%j is ambiguous until it is settled', (file, cause, mend, keys, points) => {
  expect(problemsOf(COLUMN, options(file))).toMatchObject([
    { cause: expect.stringMatching(cause), mend: expect.stringMatching(mend) },
  ])
  expect(pointsOf(file, keys)).toEqual(points)
})

test.each([
  ['', /no rows of numbers/],
  ['1,2\n3,4\n', /no header/],
  ['time (d),Cu (g/L)\n1,2\n2,lost\n', /line 3.*"lost" is not a number/],
  ['time (d),Cu (g/L)\n1,2,5\n2,3,5\n', /line 2.*more cells than the header/],
  ['time (d),Cu (g/L)\n1,2\n,3\n', /line 3.*"time \(d\)" has none/],
  ['time (d),Cu (g/L)\n1,"2\n2,3\n', /never closed/],
  ['time (d),Cu (kg)\n1,2\n2,3\n', /is mass/],
  ['time (d),Cu (g/L),Cu (g/L)\n1,2,3\n2,3,4\n', /2 columns called "Cu"/],
  ['date,Cu (g/L)\n03/04,2\n05/04,3\n', /line 2.*has no year/],
  ['date,Cu (g/L)\n13/04/2026,2\n04/14/2026,3\n', /line 3.*not a date/],
  ['time,Cu (g/L)\n22:00,2\n06:00,3\n', /line 3.*time of day/],
])('%j is refused', (file, cause) => expect(problemsOf(COLUMN, options(file))[0].cause).toMatch(cause))

test('a heading of endless brackets is refused', () =>
  expect(problemsOf(COLUMN, options(`time (d),Cu${'('.repeat(3e5)}\n1,2\n`))[0].cause).toMatch(
    /line 1: a heading is longer/,
  ))

test("a logger's file of 100,000 rows is read whole, and refused if it has no header", () => {
  const rows = Array.from(
    { length: 1e5 },
    (_, minute) => `${new Date(6e4 * minute).toISOString().slice(0, 16)},0.5`,
  ).join('\n')
  const sheet = readSheet('log', `date,Cu (g/L)\n${rows}`)
  const { readings } = new ColumnReader(sheet, {}).times(sheet.columns[0], sheet.rows)
  expect([readings.length, readings.at(-1)]).toEqual([1e5, { value: 60 * 99_999 }])
  expect(() => readSheet('log', rows)).toThrow(/no header/)
})

test('grades measure a series in moles, and percentages need their sign', () => {
  expectClose(pointsOf(CLEAN, { match: { 'outflow.Cu': 'Cu' } })[2][1], 3.25 / 0.063546, 1e-9)
  expect(
    problemsOf(COLUMN, options('days,Cu\n1,2\n9,35\n', { match: { 'recovery.Cu': 'Cu' } }))[0].mend,
  ).toMatch(/percentages/)
})

test('a schedule, weather and a sieve analysis come from files too', () => {
  const files = {
    plan: 'For (d);irrigation (L/h/m2);feed.acid [g/L];Remark\n2;7,5;10;start\n1;;;rest\n',
    sky: 'Date,Rain (mm/d)\n2026-01-01,0\n2026-01-02,10\n2026-01-03,0\n',
    sieve: 'opening_mm,retained_pct,passing_pct\n12.7,15,85\n6.35,25,60\n1.7,25,35\n0,35,0\n',
  }
  const settings = [
    'schedule={ file: plan }',
    'weather.rain={ of: t, file: sky, column: Rain }',
    'sieve={ file: sieve }',
  ]
  const run = finished(COLUMN, { settings, readFile: (name) => files[name] })
  const area = Math.PI * 0.15 ** 2
  expectClose(run.at('fed.acid') * 0.09808, 10 * 7.5e-3 * 48 * area, 1e-9)
  expectClose(run.at('solution.rain'), 0.01 * area, 1e-9)
  expect(run.outcome.warnings).toEqual(
    [/passing_pct/, /Remark/, /time zero/].map((text) => expect.stringMatching(text)),
  )
})

test.each([
  [
    'a spreadsheet error in the first cell',
    CLEAN.replace('\n20', '\n#DIV/0!'),
    /line 4.*#DIV\/0!.* is not a number/,
  ],
  ['a unit row that contradicts the header', CLEAN.replace('\n', '\nd,mg/L\n'), /column "Cu \(g\/L\)"/],
])('%s is refused', (_, file, cause) => expect(problemsOf(COLUMN, options(file))[0].cause).toMatch(cause))
