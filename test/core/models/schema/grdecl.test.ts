import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readGrdecl } from '../../../../core/models/schema/grdecl.ts'
import { expectClose } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const arraysOf = (text: string, files: Record<string, string> = {}) => {
  const { arrays } = readGrdecl('rock/main.grdecl', (name) => files[name] ?? text, [2, 2, 1])
  return Object.fromEntries([...arrays].map(([name, values]) => [name, [...values]]))
}

testWithShared('every public file reads to the statistics of a separate reader', () => {
  const read = (name: string) => readFileSync(sharedPath(`data/thermal/${name}`), 'utf8')
  const expected = Object.entries<Record<string, Record<string, number>>>(JSON.parse(read('expected.json')))
  const counts: Record<string, [number, number, number]> = {
    'spe10-model1-perm.grdecl': [100, 1, 20],
    'spe10-model2-layer84.grdecl': [60, 220, 1],
    'spe9-perm.grdecl': [24, 25, 15],
  }
  const files = expected.filter(([name]) => name.endsWith('.grdecl'))
  expect(files).toHaveLength(4)
  for (const [file, statistics] of files) {
    const { arrays } = readGrdecl(file, read, counts[file])
    for (const [keyword, wanted] of Object.entries(statistics)) {
      const values = arrays.get(keyword)!
      const { length } = values
      const found: Record<string, number> = {
        ...{ count: length, min: Math.min(...values), max: Math.max(...values) },
        ...{ first: values[0], value_at_index_100: values[100], last: values[length - 1] },
        mean: values.reduce((a, b) => a + b) / length,
        index_weighted_mean:
          values.reduce((all, value, at) => all + (at + 1) * value, 0) / ((length * (length + 1)) / 2),
      }
      for (const [name, value] of Object.entries(wanted))
        expectClose(found[name], value, 1e-8, `${file} ${keyword} ${name}`)
    }
  }
  const { arrays } = readGrdecl('spe9-perm.grdecl', read, [24, 25, 15])
  expect(arrays.get('PERMY')).toEqual(arrays.get('PERMX'))
  expect(arrays.get('PERMZ')).toEqual(arrays.get('PERMX')!.map((value) => value * 0.01))
})

test('repeats, comments, Fortran exponents and text after a slash are read', () => {
  const text = "-- a / in a comment\r\nNOECHO\r\nporo -- it's 4\r\n2*.25 1D-1--one more\r\n3e-1/ ignored\r\n"
  expect(arraysOf(text)).toEqual({ PORO: [0.25, 0.25, 0.1, 0.3] })
})

test('operations work on boxes, with defaults from the present one', () => {
  const text = `EQUALS\n 'PERMX' 10 /\n PERMX 20 2 2 4* /\n/\nCOPY\n PERMX PERMZ /\n/\nBOX\n1 2 2 2 1 1 /
PERMX\n 1 2 /\nMULTIPLY\n PERMZ 0.5 /\n PERMZ 3 1 1 /\n/\nENDBOX\nADD\n PERMX 1 /\n/\nMAXVALUE\n PERMX 15 /\n/`
  expect(arraysOf(text)).toEqual({ PERMX: [11, 15, 2, 3], PERMZ: [10, 20, 15, 10] })
})

test('an included file is looked for beside the one that names it', () => {
  expect(arraysOf("INCLUDE\n 'more/poro.inc' /", { 'rock/more/poro.inc': 'PORO\n4*0.2 /' })).toEqual({
    PORO: [0.2, 0.2, 0.2, 0.2],
  })
})

test.each([
  ['PORO\n0.1 0.2 0.3 /', 'line 1: PORO has 3 values, and the grid has 4 cells.'],
  ['PORO\n99999999999*0.1 /', 'PORO has 99999999999 values, and the grid has 4 cells.'],
  ['\nPORO\n4*0.1', 'line 2: PORO is not closed.'],
  ['PORO\n0,1 0,2 0,3 0,4 /', 'line 2: "0,1" is not a number.'],
  ['PORO\n3*0.1 1* /', '"1*" is not a number.'],
  ['PORO\n3*0.1 1e999 /', '"1e999" is not a number.'],
  ['PORO\n4*0.1\nPERMX\n4*1 /', 'line 3: "PERMX" is not a number.'],
  ['0.1 0.2', '"0.1" stands where a keyword is due.'],
  ['MULTIPLY\nPERMZ 0.1 /\n/', 'PERMZ has not been given yet.'],
  ['BOX\n1 3 1 1 1 1 /\nPORO\n3*0.1 /', 'The box runs from 1 to 3 along i.'],
  ['MULTFLT\nF1 0 /\n/', 'MULTFLT is not read.'],
  ['ZCORN\n31*0 /', 'ZCORN has 31 values, and the grid needs 32.'],
  ['SPECGRID\n2 2 1 1 T /', 'cylindrical coordinates'],
  ["INCLUDE\n'main.grdecl' /", 'include each other without end'],
])('%j is refused', (text, cause) => {
  expect(() => arraysOf(text)).toThrow(cause)
})
