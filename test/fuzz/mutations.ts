import { randomNumbers } from '../../core/maths/random.ts'

const NUMBERS = ['0', '-1', '1e-300', '1e308', '1e400', '99999999999', '3', '0.5', 'NaN', '', '1,5', '−2']
const MARKS = [
  ...'[]{}()<>"\',:;*&/\\#-=^%.|\t\n\r\0 ',
  '\ud800',
  '__proto__',
  'constructor',
  'toString',
  'null',
  '~',
]

/** Seeded damage of the kinds that editing and transfer do: wrong numbers and words, and stray, lost and repeated text. */
export function mutator(seed: number) {
  const random = randomNumbers(seed)
  const below = (count: number) => Math.floor(random() * count)
  const pick = <T>(items: readonly T[]) => items[below(items.length)]
  function replacing(text: string, pattern: RegExp, next: (all: string[]) => string) {
    const found = [...text.matchAll(pattern)]
    if (found.length === 0) return text
    const { index, 0: old } = pick(found)
    return text.slice(0, index) + next(found.map(([one]) => one)) + text.slice(index + old.length)
  }
  const EDITS: ((text: string, at: number) => string)[] = [
    (text) => replacing(text, /\d[\d.]*(e-?\d+)?/g, () => pick(NUMBERS)),
    (text) => replacing(text, /\d[\d.]*(e-?\d+)?/g, () => pick(NUMBERS)),
    (text) => replacing(text, /[a-z]\w*/gi, (words) => pick(random() < 0.7 ? words : MARKS)),
    (text) => replacing(text, /.*\n/g, (lines) => (random() < 0.5 ? '' : pick(lines))),
    (text) => replacing(text, /\{[^{}]*\}|\[[^[\]]*\]/g, (parts) => pick([...parts, '{}', '[]', '1'])),
    (text, at) => text.slice(0, at) + pick(MARKS) + text.slice(at),
    (text, at) => text.slice(0, at) + text.slice(at + 1 + below(20)),
    (text, at) =>
      text.slice(0, at) + text.slice(at, at + 1 + below(4)).repeat(pick([2, 50, 5000])) + text.slice(at),
    (text, at) => text.slice(0, at),
  ]
  return {
    pick,
    text(whole: string): string {
      let text = whole
      for (let edits = 1 + below(2); edits > 0; edits--) text = pick(EDITS)(text, below(text.length))
      return text
    },
    bytes(whole: Uint8Array): Uint8Array {
      const bytes = whole.slice(0, random() < 0.2 ? below(whole.length) : undefined)
      for (let edits = 1 + below(3); edits > 0; edits--)
        bytes[below(bytes.length)] = pick([0, 1, 127, 255, below(256)])
      return bytes
    },
  }
}
