import { expect, test } from 'vitest'
import { example, examplePath } from '../../run-case.ts'
import { caseFile, porefront, scratchFolder } from './porefront.ts'

const [HEAP, FIRE] = [example('heap-wetting'), example('oxygen-fireflood')]
const STACK_TRACE = /^\s+at .*:\d+/m

test.each([
  [
    'a misspelt key',
    HEAP,
    'permeability:',
    'permeabilty:',
    /ore.permeabilty: .*not a key.*\n.*Did you mean "permeability"/,
  ],
  ['a missing unit', HEAP, '5.34 L/h/m2', '5.34', /irrigation: "5.34" has no unit.*\n.*L\/h\/m2/],
  ['a wrong unit', HEAP, 'height: 5 m', 'height: 5 kg', /geometry.height: "5 kg" is mass.*length.*\n.*m, ft/],
  [
    'a porosity of 1.3',
    HEAP,
    'porosity: 0.33',
    'porosity: 1.3',
    /ore.porosity: It is 1.3.*\n.*above 0 and below 1/,
  ],
  [
    'saturations that do not sum to one',
    FIRE,
    'oil: 0.5, gas',
    'oil: 0.6, gas',
    /initial.saturation: .*1.1\.\n.*sum to 1/,
  ],
  ['an unknown species', FIRE, '-> 3 CO2', '-> 3 CO3', /equation: "CO3" is not a known species.*\n.*"CO2"/],
  ['an empty file', '', '', '', /The case is empty.*\n.*porefront: 1/],
])('%s gives exit 2 with line, cause and mend', (_, text, good, bad, message) => {
  const path = caseFile(text.replace(good, bad))
  const line = text.slice(0, text.indexOf(good)).split('\n').length
  for (const command of [['check'], ['run', '--json']]) {
    const { status, stdout, stderr } = porefront(...command, path)
    expect([status, stdout]).toEqual([2, ''])
    expect(stderr).toContain(`${path}:${line}:`)
    expect(stderr).toMatch(message)
    expect(stderr).toContain('Mend: ')
    expect(stderr).not.toMatch(STACK_TRACE)
  }
})

test.each([
  ['a missing file', () => ['run', 'absent.yaml'], /There is no file absent.yaml/],
  ['a folder', () => ['run', scratchFolder()], /is not a file/],
  ['a binary file', () => ['run', caseFile(Uint8Array.from([80, 75, 3, 4, 0, 0]))], /not a text file/],
  ['an unknown flag', () => ['run', examplePath('heap-wetting'), '--jsn'], /--json/],
  ['no threads', () => ['run', examplePath('heap-wetting'), '--threads', '0'], /whole number/],
  ['a file as --out', () => ['run', examplePath('heap-wetting'), '--out', caseFile('')], /cannot be written/],
  [
    'a bad setting',
    () => ['run', examplePath('heap-wetting'), '--set', 'ore.porosity=2'],
    /--set ore.porosity=2/,
  ],
])('%s gives exit 2 and says so', (_, args, message) => {
  const { status, stderr } = porefront(...args())
  expect(status).toBe(2)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(STACK_TRACE)
})
