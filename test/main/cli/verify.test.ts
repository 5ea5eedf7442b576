import { expect, test } from 'vitest'
import { porefront } from './porefront.ts'

test('verify prints a paper’s checks and orders as tables', () => {
  const { status, stdout } = porefront('verify', 'characteristics')
  expect(status).toBe(0)
  expect(stdout).toMatch(/^characteristics: .* Hou and Liang \(2019\)\nExamples 1 and 2 lie/m)
  expect(stdout).toMatch(/Example 4: error, 1\/h = 30 +0.042069 +0.042069 +0.042\d+ +within 1 % +ok/)
  expect(stdout).toMatch(/^(\d+) of \1 checks passed\.$/m)
})

test('verify finds the cases that ship with it, and gives JSON', () => {
  const { status, stdout } = porefront('verify', 'combustion', '--json', '--coarse')
  expect(status).toBe(0)
  expect(JSON.parse(stdout)).toMatchObject({
    passed: true,
    verifications: [{ name: 'combustion', depth: 'coarse', caveat: expect.stringContaining('five-spot') }],
  })
})

test('verify refuses a name that it does not have, and suggests one', () => {
  const { status, stderr } = porefront('verify', 'supgg')
  expect(status).toBe(2)
  expect(stderr).toMatch(/no verification "supgg".*\n.*supg/)
})
