import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { encodePng } from '../../../main/formats/png.ts'
import { examplePath } from '../../run-case.ts'
import { porefront, scratchFolder } from './porefront.ts'

test('apply puts the results of a pictured cell into a copy of a case, and overwrites nothing', () => {
  const folder = scratchFolder()
  const [cell, heap, copy] = ['cell', 'heap', 'heap-cell'].map((name) => join(folder, `${name}.yaml`))
  writeFileSync(
    join(folder, 'ore.png'),
    encodePng(Uint8Array.of(0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 255, 255), 2, 2),
  )
  const lines = [
    'porefront: 1',
    'model: unit-cell',
    'geometry: { shape: rectangle, size: [1 m, 1 m], cells: [8, 8] }',
  ]
  writeFileSync(
    cell,
    [
      ...lines,
      'structure: { type: image, file: ore.png }',
      'rock: { permeability: [1e-11 m2, 3e-11 m2] }',
    ].join('\n'),
  )
  copyFileSync(examplePath('heap-wetting'), heap)

  expect(porefront('apply', cell, heap)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Not carried over'),
  })
  expect(readFileSync(copy, 'utf8')).toContain('permeability: 1.5e-11 m2')
  expect(porefront('check', copy).status).toBe(0)
  expect(porefront('apply', cell, heap)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is there already'),
  })
  expect(porefront('apply', heap, cell)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Name the unit cell first'),
  })
})
