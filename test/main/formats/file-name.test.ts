import { expect, test } from 'vitest'
import { safeFileStem } from '../../../main/formats/file-name.ts'

test.each([
  ['<img onerror=x>', 'img-onerror-x'],
  ['../..\\up: a|b?. ', 'up-a-b'],
  ['Ñandú 試験', 'Ñandú-試験'],
  ['NUL', 'NUL-run'],
  ['...', 'unnamed'],
  ['試'.repeat(300), '試'.repeat(50)],
])('%j makes a name that every system takes', (name, stem) => {
  expect(safeFileStem(name)).toBe(stem)
})
