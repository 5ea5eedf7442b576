import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { example, examplePath, expectClose } from '../../run-case.ts'
import { caseFile, porefront, scratchFolder } from './porefront.ts'

const SHORT_HEAP = [
  examplePath('heap-wetting'),
  '--set',
  'schedule[1].for=1 d',
  '--set',
  'geometry.cellSize=0.5 m',
]

test('--json prints one object in SI, with fields only when asked', () => {
  const { status, stdout } = porefront('run', ...SHORT_HEAP, '--json')
  const result = JSON.parse(stdout)
  expect(status).toBe(0)
  expect(result).toMatchObject({
    status: 'finished',
    cells: 410,
    warnings: [],
    time: [0, 21600, 43200, 64800, 86400],
  })
  expect(result.newtonIterations).toBeGreaterThanOrEqual(result.steps)
  expect(result.balance.solution).toBeLessThan(1e-8)
  expectClose(result.series['solution.applied'][4], 5.34e-3 * 24 * 15, 1e-12)
  expect(result.series['probe.P2.saturation']).toHaveLength(5)
  expect(result).not.toHaveProperty('fields')
  expect(
    JSON.parse(porefront('run', ...SHORT_HEAP, '--json', '--fields').stdout).fields.saturation,
  ).toHaveLength(410)
})

test("the summary and the CSV are in the case's display units", () => {
  const out = join(scratchFolder(), 'new', 'folder')
  const { status, stdout } = porefront(
    'run',
    examplePath('oxygen-fireflood'),
    '--set',
    'schedule[1].for=10 d',
    '--out',
    out,
  )
  expect(status).toBe(0)
  expect(stdout).toMatch(/Balances[^]*O2 +0 lbmol +3000 lbmol[^]*Warnings\n.*unbalanced/)
  const rows = readFileSync(join(out, 'series.csv'), 'utf8')
    .trim()
    .split('\r\n')
    .map((row) => row.split(','))
  expect(rows).toHaveLength(22)
  expect([rows[0][0], rows[21][0]]).toEqual(['time (d)', '10'])
  expectClose(Number(rows[21][rows[0].indexOf('injected.O2 (lbmol)')]), 3000, 1e-6)
})

test('when the solver gives up, the exit is 3 and the results so far are kept', () => {
  const out = scratchFolder()
  const endless = ['--set', 'reactions[4].rate=if(t > 1[d], 1[mol/m3/s], 0)']
  const { status, stdout, stderr } = porefront(
    'run',
    examplePath('oxygen-fireflood'),
    ...endless,
    '--json',
    '--out',
    out,
  )
  expect(status).toBe(3)
  expect(stderr).toMatch(/stopped at 1 d.*did not converge.* in cell \[\d+, 1, 1\]/)
  expect(JSON.parse(stdout)).toMatchObject({ status: 'failed', time: expect.arrayContaining([43200, 86400]) })
  expect(readFileSync(join(out, 'series.csv'), 'utf8')).toMatch(/^0.5,/m)
})

test('check says what it found, and looks for files beside the case', () => {
  const folder = scratchFolder()
  const path = caseFile(
    example('oxygen-fireflood').replace('porosity: 0.38', 'porosity: { file: rock.grdecl }'),
    folder,
  )
  expect(porefront('check', path)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/rock.porosity: There is no file/),
  })
  writeFileSync(join(folder, 'rock.grdecl'), 'PORO\n9*0.38 0.3 /\n')
  expect(porefront('check', path)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/valid thermal case: 10 cells, 160 d/),
  })
})

test.each([
  [
    'UTF-8 with a mark and Windows line ends',
    (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  ],
  [
    'a Markdown block with old Mac line ends',
    (text: string) => `\`\`\`yaml\n${text}\`\`\`\n`.replaceAll('\n', '\r'),
  ],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', (text: string) => Buffer.from(text, 'utf16le').swap16()],
  ['a Windows code page', (text: string) => Buffer.from(text, 'latin1')],
])('a case saved as %s reads the same', (_, save) => {
  const text = example('heap-wetting').replace('5.34 L/h/m2', '5.34 l/h/m²').replace('45 deg', '45°')
  const { stdout } = porefront('run', caseFile(save(text)), ...SHORT_HEAP.slice(1))
  expect(stdout).toMatch(/Sepúlveda[^]*Solution applied +1.922 m3/)
})
