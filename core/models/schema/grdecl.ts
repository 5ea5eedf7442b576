import { NUMBER } from '../../formula/units.ts'
import { ValueError } from '../../formula/value-error.ts'

const VALUE = new RegExp(String.raw`^(?:(\d+)\*)?([+-]?${NUMBER})$`)
const WITHOUT_DATA = new Set(['ECHO', 'NOECHO', 'GRID'])
/** These change arrays in ways that are not read, so skipping them would give wrong values. */
const UNSUPPORTED = new Set([
  'ADD',
  'BOX',
  'EQUALS',
  'INCLUDE',
  'OPERATE',
  'MINVALUE',
  'MAXVALUE',
  'COPYBOX',
  'ACTNUM',
])

interface Word {
  readonly text: string
  readonly line: number
}

/** Comments run from `--` to the end of the line, and so does whatever follows a slash. */
function* wordsOf(text: string): Generator<Word, undefined> {
  for (const [at, whole] of text.split(/\r\n?|\n/).entries()) {
    const [data, ...afterSlash] = whole.replace(/--.*/, '').split('/')
    for (const word of data.match(/\S+/g) ?? []) yield { text: word.replace(/^'(.*)'$/, '$1'), line: at + 1 }
    if (afterSlash.length > 0) yield { text: '/', line: at + 1 }
  }
}

/** The cell arrays of an Eclipse GRDECL text, with repeats (`3*0.2`), and COPY and MULTIPLY of whole arrays. */
export function parseGrdecl(name: string, text: string, cells: number): Map<string, Float64Array> {
  const arrays = new Map<string, Float64Array>()
  const words = wordsOf(text)
  const fault = ({ line }: Word, cause: string, mend: string) =>
    new ValueError(`${name}, line ${line}: ${cause}`, mend)

  function* record(keyword: Word): Generator<Word> {
    for (let word = words.next().value; word?.text !== '/'; word = words.next().value) {
      if (!word) throw fault(keyword, `${keyword.text} is not closed.`, 'End its data with a slash.')
      yield word
    }
  }

  function readValue(word: Word): { repeats: number; value: number } {
    const match = VALUE.exec(word.text.replace(/(?<=[\d.])[dD]/, 'e').replace('−', '-'))
    if (match) return { repeats: Number(match.at(1) ?? 1), value: Number(match[2]) }
    const shown = word.text.slice(0, 30)
    throw fault(
      word,
      `"${shown}" is not a number.`,
      'Use points for decimals, and end each array with a slash.',
    )
  }

  function readArray(keyword: Word): void {
    const values = new Float64Array(cells)
    let count = 0
    for (const word of record(keyword)) {
      const { repeats, value } = readValue(word)
      values.fill(value, count, (count += repeats))
    }
    if (count !== cells) {
      throw fault(
        keyword,
        `${keyword.text} has ${count} values, and the grid has ${cells} cells.`,
        'Give one value a cell.',
      )
    }
    arrays.set(keyword.text.toUpperCase(), values)
  }

  function operate(keyword: Word): void {
    for (let parts = [...record(keyword)]; parts.length > 0; parts = [...record(keyword)]) {
      const [first, second] = parts
      const source = arrays.get(first.text.toUpperCase())
      if (parts.length !== 2)
        throw fault(first, `${keyword.text} is read for whole arrays only.`, 'Give two entries, and no box.')
      if (!source)
        throw fault(first, `${first.text} has not been given yet.`, `Put it before ${keyword.text}.`)
      if (keyword.text.toUpperCase() === 'COPY') arrays.set(second.text.toUpperCase(), source.slice())
      else {
        const factor = readValue(second).value
        source.forEach((value, cell) => (source[cell] = factor * value))
      }
    }
  }

  for (let word = words.next().value; word; word = words.next().value) {
    const keyword = word.text.toUpperCase()
    if (!/^[A-Z]\w*$/.test(keyword)) {
      throw fault(
        word,
        `"${word.text.slice(0, 30)}" stands where a keyword is due.`,
        'Start each array with its name, such as PORO.',
      )
    }
    if (UNSUPPORTED.has(keyword))
      throw fault(word, `${keyword} is not read.`, 'Export the finished arrays instead.')
    if (keyword === 'COPY' || keyword === 'MULTIPLY') operate(word)
    else if (!WITHOUT_DATA.has(keyword)) readArray(word)
  }
  return arrays
}
