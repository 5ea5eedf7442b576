import { NUMBER } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'

const VALUE = new RegExp(String.raw`^(?:(\d+)\*)?([+-]?${NUMBER})$`)
const DEFAULTS = /^(\d+)\*$/
/** Quoted text, a comment, a slash or a plain word. */
const TOKEN = /'[^']*'|"[^"]*"|--|\/|(?:(?!--)[^\s/])+/g

export interface Word {
  readonly text: string
  readonly file: string
  readonly line: number
}

export const faultAt = ({ file, line }: Word, cause: string, mend: string): ValueError =>
  new ValueError(`${file}, line ${line}: ${cause}`, mend)

/** Comments run from `--` to the end of the line, and so does whatever follows a slash. */
export function* wordsOf(file: string, text: string): Generator<Word, undefined> {
  let line = 0
  for (const [whole] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    line++
    for (const [token] of whole.matchAll(TOKEN)) {
      if (token === '--') break
      yield { text: /^(['"]).*\1$/.test(token) ? token.slice(1, -1).trim() : token, file, line }
      if (token === '/') break
    }
  }
}

/** The words up to the next slash. */
export function* recordOf(keyword: Word, words: Iterator<Word, undefined>, most = Infinity): Generator<Word> {
  let count = 0
  for (let word = words.next().value; word?.text !== '/'; word = words.next().value) {
    if (!word || ++count > most)
      throw faultAt(keyword, `${keyword.text} is not closed.`, 'End its data with a slash.')
    yield word
  }
}

/** `0.2`, `3*0.2` or Fortran's `2.0D-1`. */
export function readValue(word: Word): { repeats: number; value: number } {
  const match = VALUE.exec(word.text.replace(/(?<=[\d.])[dD]/, 'e').replaceAll('−', '-'))
  const value = Number(match?.[2])
  if (match && Number.isFinite(value)) return { repeats: Number(match.at(1) ?? 1), value }
  throw faultAt(
    word,
    `"${word.text.slice(0, 30)}" is not a number.`,
    'Give every value, with points for decimals, and end each array with a slash.',
  )
}

/** The first `most` whole numbers of a record, with nothing where `2*` leaves two at their defaults. */
export function readIndices(words: readonly Word[], most: number): (number | undefined)[] {
  const indices = words.flatMap((word) => {
    const skipped = DEFAULTS.exec(word.text)
    const { repeats, value } = skipped ? { repeats: Number(skipped[1]), value: undefined } : readValue(word)
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= 1))
      throw faultAt(word, `"${word.text}" is not a whole number above zero.`, 'Count from 1.')
    return Array<number | undefined>(Math.min(repeats, most + 1)).fill(value)
  })
  if (indices.length <= most) return indices
  throw faultAt(words[0], `There are more than ${most} indices.`, 'End each record with a slash.')
}
