import { expect, test } from 'vitest'
import { example, examplePath } from '../run-case.ts'
import { ignoredInputs } from './ignored-inputs.ts'

test.each(['heap-wetting', 'copper-column', 'well-test', 'ramped-oxidation'])(
  'every input of %s changes a result',
  (name) => {
    const { changed, ignored } = ignoredInputs(examplePath(name))
    expect(ignored).toEqual([])
    expect(changed).toBeGreaterThan(8)
  },
  120_000,
)

test('an input that changes nothing is found', () => {
  const text = `${example('ramped-oxidation')}parameters: { spare: 1 m }\n`
  expect(ignoredInputs(examplePath('ramped-oxidation'), text).ignored).toEqual(['parameters.spare'])
})
