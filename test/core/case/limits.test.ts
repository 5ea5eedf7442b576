import { expect, test } from 'vitest'
import { example, problemsOf, simulationOf } from '../../run-case.ts'

const [HEAP, FIRE, COLUMN] = ['heap-wetting', 'oxygen-fireflood', 'copper-column'].map(example)
const laughs = Array.from(
  { length: 12 },
  (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`).join()}]`,
)
const withRock = (text: string) => ({
  settings: ['rock.porosity={ file: rock.grdecl, keyword: PORO }'],
  readFile: () => text,
})

test.each([
  ['a long file', `${HEAP}${'#\n'.repeat(5e5)}`, {}, /longer than 1000000 characters/],
  ['deep nesting', `${HEAP}a: ${'['.repeat(40)}${']'.repeat(40)}`, {}, /nested more than 30 deep/],
  ['nesting as deep as a file allows', `a: ${'['.repeat(9e5)}`, {}, /nested more than 30 deep/],
  ['a chain of blocks', `${'- '.repeat(1e5)}1`, {}, /nested more than 30 deep/],
  [
    'a stair of blocks',
    Array.from({ length: 1300 }, (_, at) => `${' '.repeat(at)}a:\n`).join(''),
    {},
    /nested more than 30 deep/,
  ],
  ['aliases of aliases', `${HEAP}a0: &a0 [x]\n${laughs.join('\n')}`, {}, /alias/],
  ['a flood of aliases', `a: &a 1\nb: [${'*a,'.repeat(2e5)}]`, {}, /more than 1000 aliases/],
  [
    'a flood of keys',
    `${HEAP}parameters:\n${Array.from({ length: 5e4 }, (_, at) => `  p${at}: 1`).join('\n')}`,
    {},
    /more than 2000 keys/,
  ],
  ['a flood of values', `${HEAP}a: [${'1,'.repeat(4e5)}]`, {}, /more than 200000 keys, values and marks/],
  [
    'a flood of empty lists',
    `${HEAP}a: [${'[],'.repeat(3e5)}]`,
    {},
    /more than 200000 keys, values and marks/,
  ],
  ['a repeated key', `${HEAP}title: Another`, {}, /"title" is given twice/],
  [
    'endless operations',
    FIRE,
    {
      ...withRock(`EQUALS\n${'PORO 0.3 /\n'.repeat(1e4)}/`),
      settings: [...withRock('').settings, 'grid.cells=[100, 100, 4]'],
    },
    /sets more than 50 million values/,
  ],
  [
    'a long formula',
    HEAP,
    { settings: [`ore.porosity=0.3 ${'+ 0'.repeat(700)}`] },
    /longer than 2000 characters/,
  ],
  [
    'a deep formula',
    HEAP,
    { settings: [`ore.porosity=${'('.repeat(60)}0.3${')'.repeat(60)}`] },
    /nested more than 50 deep/,
  ],
  [
    'a repeat count',
    FIRE,
    withRock('PORO\n99999999999*0.3 /'),
    /has 99999999999 values, and the grid has 10 cells/,
  ],
  ['files that include each other', FIRE, withRock("INCLUDE\n'rock.grdecl' /"), /include each other/],
  [
    'too many arrays',
    FIRE,
    withRock(Array.from({ length: 200 }, (_, at) => `A${at}\n10*1 /`).join('\n')),
    /more than 50 arrays/,
  ],
  ['too many cells', HEAP, { settings: ['geometry.cellSize=1 mm'] }, /limit is 1000000/],
  ['too many frames', HEAP, { settings: ['report.every=1 s'] }, /limit is 100000/],
  [
    'more cells than the memory holds',
    FIRE,
    { settings: ['grid.cells=[100, 100, 20]'], memory: 1e9 },
    /200000 cells, which need about 2.\d GB of memory, and this machine allows 1 GB/,
  ],
  [
    'more cells than a run can address',
    FIRE,
    { settings: ['grid.cells=[100, 100, 90]'] },
    /need about [\d.]+ GB.*one run can address/,
  ],
])('%s is refused', (_, text, options, cause) => expect(problemsOf(text, options)[0].cause).toMatch(cause))

test.each([
  [
    COLUMN,
    'minerals.oxide.grade=0.6',
    /oxide.grade: 0.6 is far above the usual 0 to 0.06. A percentage needs its % sign/,
  ],
  [
    COLUMN,
    'ore.dryDensity=1.65 kg/m3',
    /dryDensity: 1.65 kg\/m3 is far below the usual 1000 to 2500 kg\/m3. Check its unit/,
  ],
  [
    COLUMN,
    'schedule[1].irrigation=8 L/min/m2',
    /schedule\[1\].irrigation: .* far above the usual 0 to 0.5 L\/min\/m2/,
  ],
  [COLUMN, 'species.Cu.molarMass=63.5 kg/mol', /molarMass: .* far above/],
  [COLUMN, 'solution.viscosity=1 Pa*s', /viscosity: .* far above/],
  [FIRE, 'rock.permeability=4000 D', /permeability: .* far above/],
  [FIRE, 'rock.porosity=0.38 %', /porosity: 0.38 % is far below the usual 5 to 45 %/],
  [
    FIRE,
    'components.CO2.heatCapacity={ of: T, table: [[300 K, 1.04 J/kg/K], [900 K, 1.1 J/kg/K]] }',
    /heatCapacity: 1.04 J\/kg\/K is far below/,
  ],
  [example('tracer-strip'), 'fluid.viscosity=1 uPa*s', /viscosity: .* far below/],
  [example('ramped-oxidation'), 'pools.light.temperature=330 K', /temperature: 330 K is far below/],
])('a slip of unit draws a warning, %#', (text, setting, warning) => {
  expect(simulationOf(text).warnings.join()).not.toMatch(/the usual/)
  expect(simulationOf(text, { settings: [setting] }).warnings.join('\n')).toMatch(warning)
})
