import { describe, expect, test } from 'vitest'
import { readCase } from '../../../core/case/read-case.ts'
import { textWithSettings } from '../../../core/case/settings.ts'
import { formatPath } from '../../../core/models/schema/input-error.ts'
import { example, problemsOf, simulationOf } from '../../run-case.ts'

const [HEAP, FIRE] = [example('heap-wetting'), example('oxygen-fireflood')]

describe('a fault is placed at its line, with its cause and its mend', () => {
  test.each([
    [HEAP, 'porosity: 0.33', 'porosty: 0.33', 'ore.porosty', /not a key/, /Did you mean "porosity"/],
    [HEAP, 'porosity: 0.33', 'porosity: 33', 'ore.porosity', /33.*out of range/, /% sign/],
    [HEAP, 'porosity: 0.33', 'porosity: 0,33', 'ore.porosity', /comma/, /point for decimals/],
    [HEAP, 'porosity: 0.33', 'porosity:', 'ore.porosity', /empty/, /number/],
    [HEAP, 'porosity: 0.33', 'porosity: .nan', 'ore.porosity', /NaN/, /./],
    [
      HEAP,
      'porosity: 0.33',
      'porosity: z / 2[m]',
      'ore.porosity',
      /in the cell at x = .*out of range/,
      /below 1/,
    ],
    [HEAP, 'porosity: 0.33', 'porosity: 0.3 * T', 'ore.porosity', /cannot depend on T/, /x, y, z/],
    [HEAP, 'n: 1.411', 'n: 1', 'ore.retention.n', /It is 1, which is out of range/, /above 1/],
    [HEAP, 'n: 1.411', 'n: 0.9', 'ore.retention.n', /out of range/, /above 1/],
    [HEAP, 'n: 1.411', 'n: 1,411', 'ore.retention.411', /not a key/, /point for decimals/],
    [HEAP, 'alpha: 1.35e-4 1/Pa', 'alpha: 14.5', 'ore.retention.alpha', /no unit/, /1\/Pa.*1\/m/],
    [
      HEAP,
      'van-genuchten',
      'van-genuchtem',
      'ore.retention.law',
      /not one of the choices/,
      /"van-genuchten"/,
    ],
    [HEAP, 'slope: 45 deg', 'slope: 45', 'geometry.slope', /no unit/, /deg/],
    [HEAP, 'base: 25 m', 'base: 9 m', 'geometry.base', /slopes meet/, /wider than 10 m/],
    [HEAP, 'cellSize: 0.2 m', 'cellSize: 0.2 mm', 'geometry.cellSize', /limit/, /fewer cells/],
    [HEAP, 'for: 20 d', 'for: 20 dya', 'schedule[1].for', /not a known unit/, /./],
    [HEAP, 'for: 20 d, ', '', 'schedule[1].for', /"for" is missing/, /Add it/],
    [HEAP, '[13.57 m, 5 m]', '[1 m, 5 m]', 'probes.P1', /outside the ore/, /left toe/],
    [HEAP, '[13.57 m, 5 m]', '5 m', 'probes.P1', /two coordinates/, /\[x, height\]/],
    [HEAP, 'every: 6 h', 'every: 6 s', 'report.every', /288000 times/, /longer/],
    [HEAP, 'model: heap', 'model: heep', 'model', /not a model/, /"heap"/],
    [HEAP, 'porefront: 1', 'porefront: 2', 'porefront', /format 2/, /Update/],
    [HEAP, 'drain: free', 'gravity: 3 m/s2', '', /given twice/, /each key once/],
    [HEAP, 'drain: free', 'layers: [{ thickness: 4 m }]', 'layers', /add up to 4 m.*5 m/, /equal/],
    [HEAP, 'drain: free', '__proto__: 1', '', /cannot be a name/, /another/],
    [HEAP, 'drain: free', 'drain: &a [*a]', '', /inside what it names/, /Remove/],
    [FIRE, 'oil: { heavy: 1 }', 'oil: { heavy: 0.8 }', 'initial.oil', /add up to 0.8/, /add up to 1/],
    [FIRE, 'oil: { heavy: 1 }', 'oil: { O2: 1 }', 'initial.oil.O2', /does not enter the oil/, /k.oil/],
    [
      FIRE,
      'inject: { O2: 1 }',
      'inject: { N2: 1 }',
      'schedule[1].injector.inject.N2',
      /not a known species/,
      /components/,
    ],
    [
      FIRE,
      'oil.heavy * pp.O2',
      'oil.hevy * pp.O2',
      'reactions[1].rate',
      /"oil.hevy" is not a known/,
      /"oil.heavy"/,
    ],
    [FIRE, 'oil.heavy * pp.O2', 'oil.heavy', 'reactions[1].rate', /where reaction rate/, /unit/],
    [FIRE, '18.5 O2 -> 12', '18.5 O2 = 12', 'reactions[1].equation', /one arrow/, /->/],
    [
      FIRE,
      '    producer: { pressure',
      '    produser: { pressure',
      'schedule[1].produser',
      /not a well/,
      /"producer"/,
    ],
    [FIRE, '[[10, 1, 1]]', '[[11, 1, 1]]', 'wells.producer.cells[1]', /outside the grid/, /\[10, 1, 1\]/],
    [FIRE, '[[10, 1, 1]]', '[[0, 1, 1]]', 'wells.producer.cells[1][1]', /whole number/, /from 1/],
    [
      FIRE,
      'rate: 300 lbmol/d',
      'rate: 300 m3/d',
      'schedule[1].injector.rate',
      /O2 has no standardDensity/,
      /Sm3\/d/,
    ],
    [
      FIRE,
      '{ fluid: water }',
      '{ fluid: water, molarMass: 18 g/mol }',
      'components.water.molarMass',
      /its own/,
      /Remove/,
    ],
    [
      FIRE,
      'viscosity: 2.127e-4[cP]',
      'viscosity: -2.127e-4[cP]',
      'components.CO2.viscosity',
      /at the start/,
      /above 0/,
    ],
  ])('%#: %2$s', (text, good, bad, path, cause, mend) => {
    const line = text.slice(0, text.indexOf(good)).split('\n').length
    const problems = problemsOf(text.replace(good, bad))
    expect(problems.map((problem) => ({ ...problem, path: formatPath(problem.path) }))).toEqual([
      expect.objectContaining({
        line,
        path,
        cause: expect.stringMatching(cause),
        mend: expect.stringMatching(mend),
      }),
    ])
  })
})

test('every fault that the schema sees is reported at once, in the order of the text', () => {
  const problems = problemsOf(
    HEAP.replace('drain: free', 'drain: open').replace('9.8 m/s2', '9.8').replace('20 d', '20 m'),
  )
  expect(problems.map(({ path }) => formatPath(path))).toEqual(['gravity', 'drain', 'schedule[1].for'])
})

test('liquids that would boil at the start are refused', () => {
  const [problem] = problemsOf(FIRE, { settings: ['initial.temperature=400 degF'] })
  expect(problem.mend).toMatch(/would boil/)
})

test('an input that has no effect draws a warning', () => {
  const settings = ['parameters.k=1 m', 'components.O2.density=500 kg/m3', 'wells.spare={ column: [3, 1] }']
  expect(simulationOf(FIRE, { settings }).warnings.map((warning) => warning.split(':')[0])).toEqual([
    'components.O2.density',
    'reactions[3].equation',
    'wells.spare',
    'parameters.k',
  ])
})

test('parameters stand in formulas and in each other', () => {
  const settings = ['parameters={ a: 20 %, b: 2 * a }', 'ore.porosity=3 * b']
  expect(problemsOf(HEAP, { settings })[0].cause).toMatch(/It is 1.2/)
})

describe('settings', () => {
  test.each(['schedule[1].for=2 d', 'schedule.1.for=2 d', 'schedule=[{ for: 2 d }]'])(
    '%s replaces a value',
    (setting) => {
      expect(simulationOf(HEAP, { settings: [setting] }).layout.duration).toBe(172800)
      expect(simulationOf(textWithSettings(HEAP, [setting])).layout.duration).toBe(172800)
    },
  )

  test.each([
    ['schedule[2].for=2 d', /no entry "2"/],
    ['schedule.0.for=2 d', /no entry "0"/],
    ['ore.porosity', /no "="/],
    ['ore.porosity.x=1', /single value/],
    ['ore.porosty=0.3', /not a key/],
    ['__proto__.x=1', /not a path/],
  ])('%s is blamed for its own fault', (setting, cause) => {
    expect(problemsOf(HEAP, { settings: [setting] })).toMatchObject([
      { setting, cause: expect.stringMatching(cause) },
    ])
  })

  test.each(['schedule[1].for=5 d', 'schedule[2].for=5 d'])('%s leaves what an alias shares', (setting) => {
    const text = HEAP.replace(/ {2}- \{ for.*/, '  - &stage { for: 1 d }\n  - *stage')
    expect(simulationOf(text, { settings: [setting] }).layout.duration).toBe(6 * 86400)
    expect(simulationOf(textWithSettings(text, [setting])).layout.duration).toBe(6 * 86400)
  })

  test('written into the text, they keep its comments', () => {
    expect(textWithSettings(FIRE, ['rock.porosity=0.3'])).toMatch(/porosity: 0.3\n[^]*# per volume of grains/)
  })
})

test.each(['', '# nothing\n', '- 1\n- 2', 'just words', '{'])('%j is no case', (text) => {
  expect(readCase(text)).toMatchObject({ ok: false, problems: [{ line: 1 }] })
})
