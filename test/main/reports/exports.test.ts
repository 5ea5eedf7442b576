import { execFileSync } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { unzipSync } from 'fflate'
import { build } from 'rolldown'
import { expect, onTestFinished, test } from 'vitest'
import { EXPORT_FORMATS, exportRun, writeExports } from '../../../main/reports/exports.ts'
import { pdfPages } from './read-back.ts'
import { box, madeUp } from './records.ts'

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'porefront-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))

test('each format is one file named after the run, zipped if it has several', async () => {
  const record = madeUp(box(3, 1, 1))
  const files = await Promise.all(EXPORT_FORMATS.map((format) => exportRun(record, format, 'si')))
  expect(files.map(({ fileName }) => fileName.replace('Ñandú-試験', ''))).toEqual([
    '.pdf',
    '.xlsx',
    '-csv.zip',
    '-vtu.zip',
    '-png.zip',
  ])
  const [csv, vtu, png] = files.slice(2).map(({ bytes }) => Object.keys(unzipSync(bytes)))
  expect(csv).toEqual(['series.csv', 'final-fields.csv'])
  expect(vtu).toEqual([0, 1, 2].map((at) => `frames/frame-0000${at}.vtu`).concat('results.pvd'))
  expect(png).toHaveLength(4)
})

test('a second export leaves nothing of the first, and all of the user', async () => {
  const folder = scratch()
  await writeExports(madeUp(box(3, 1, 1), { frames: 6 }), folder, 'si')
  const own = join(folder, 'pictures', 'site.png')
  writeFileSync(own, '')
  const written = await writeExports(madeUp(box(3, 1, 1), { frames: 2, series: [] }), folder, 'si')
  expect(filesIn(folder).toSorted()).toEqual([...written, own].toSorted())
  expect(readFileSync(join(folder, 'results.pvd'), 'utf8').match(/<DataSet /g)).toHaveLength(2)
})

test('a frame is on disk before the next is read', async () => {
  const folder = scratch()
  const record = madeUp(box(3, 1, 1), { frames: 8 })
  const onDisk = new Map<number, number>()
  const field = (frame: number, at: number) => {
    if (!onDisk.has(frame)) onDisk.set(frame, readdirSync(join(folder, 'frames')).length)
    return record.field(frame, at)
  }
  await writeExports({ ...record, field }, folder, 'si')
  expect([1, 3, 6].map((frame) => onDisk.get(frame))).toEqual([1, 3, 6])
})

test.each([
  [1, 1, 1],
  [1, 1, 5],
  [3, 1, 2],
  [2, 2, 2],
])('a run with no frames exports its %i by %i by %i mesh', async (...counts) => {
  const folder = scratch()
  const field = () => expect.unreachable('There is no frame to read.')
  const record = {
    ...madeUp(box(...counts)),
    status: 'interrupted' as const,
    outcome: undefined,
    rows: [],
    field,
  }
  const written = await writeExports(record, folder, 'si')
  expect(written.map((path) => relative(folder, path))).toContain(join('frames', 'mesh.vtu'))
  expect((await pdfPages(record))[0]).toMatch(/Interrupted, with no results\..*Geometry/)
})

test('bundled, the exports find their fonts and print nothing', async () => {
  const folder = scratch()
  const root = resolve(import.meta.dirname, '../../..')
  const from = (path: string) => JSON.stringify(join(root, path))
  const entry = join(folder, 'entry.js')
  writeFileSync(
    entry,
    `import { writeExports } from ${from('main/reports/exports.ts')}
     import { box, madeUp } from ${from('test/main/reports/records.ts')}
     process.on('warning', (warning) => console.log(warning))
     console.log((await writeExports(madeUp(box(3, 1, 2)), 'out', 'si')).length)`,
  )
  mkdirSync(join(folder, 'dist'))
  writeFileSync(join(folder, 'dist', 'package.json'), '{ "type": "module" }')
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  await build({ input: entry, platform: 'node', output: { dir: join(folder, 'dist'), format: 'esm' } })
  const printed = execFileSync(process.execPath, ['dist/entry.js'], { cwd: folder, encoding: 'utf8' })
  expect(printed).toBe(`${filesIn(join(folder, 'out')).length}\n`)
})
