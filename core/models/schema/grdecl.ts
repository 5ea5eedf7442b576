import { MAX_CELLS } from '../../mesh/cell-mesh.ts'
import type { Triple } from '../../mesh/grid.ts'
import { faultAt, readIndices, readValue, recordOf, wordsOf, type Word } from './grdecl-words.ts'
import type { FileReader } from './scope.ts'

const WITHOUT_DATA = new Set(['ECHO', 'NOECHO', 'GRID', 'INIT', 'NEWTRAN'])
/** These place the grid on a map or steer another program's output, and change no cell. */
const WITHOUT_EFFECT = new Set(['MAPAXES', 'MAPUNITS', 'GDORIENT', 'GRIDFILE', 'COORDSYS'])
/** These change cells or their connections in ways that are not read, so skipping them would give wrong values. */
const UNSUPPORTED = new Set(
  'ADDREG COPYBOX COPYREG EQUALREG FAULTS MINPV MULTFLT MULTIREG MULTREGT NNC OPERATE PINCH RADIAL'.split(
    ' ',
  ),
)
const OPERATIONS = new Map<string, (value: number, operand: number) => number>([
  ['EQUALS', (_, operand) => operand],
  ['ADD', (value, operand) => value + operand],
  ['MULTIPLY', (value, operand) => value * operand],
  ['MINVALUE', Math.max],
  ['MAXVALUE', Math.min],
])
const DEEPEST_INCLUDE = 10
const MAX_ARRAYS = 50
/** A few bytes can ask for every cell to be set, so the file's size is no limit on the work. */
const MAX_VALUES_SET = 50e6
const MAX_RECORD_WORDS = 100

export interface Grdecl {
  readonly counts?: Triple<number>
  /** What GRIDUNIT names, such as FEET. */
  readonly unit?: string
  /** In the file's order and units. A cell that was given no value holds NaN. */
  readonly arrays: ReadonlyMap<string, Float64Array>
}

class Reader implements Grdecl {
  counts?: Triple<number>
  unit?: string
  readonly arrays = new Map<string, Float64Array>()
  /** First and last index along each axis, from one. */
  private box: readonly (number | undefined)[] = []
  private valuesSet = 0
  private readonly readFile: FileReader

  constructor(readFile: FileReader, counts?: Triple<number>) {
    this.readFile = readFile
    this.counts = counts
  }

  read(file: string, depth = 0): void {
    const words = wordsOf(file, this.readFile(file))
    for (let word = words.next().value; word; word = words.next().value) {
      const keyword = { ...word, text: word.text.toUpperCase() }
      const name = keyword.text
      const record = () => [...recordOf(keyword, words, MAX_RECORD_WORDS)]
      if (!/^[A-Z][\w-]*$/.test(name)) {
        const cause = `"${word.text.slice(0, 30)}" stands where a keyword is due.`
        throw faultAt(word, cause, 'Start each array with its name, such as PORO.')
      }
      if (UNSUPPORTED.has(name))
        throw faultAt(word, `${name} is not read.`, 'Export the finished arrays instead, or remove it.')
      if (name === 'COPY' || OPERATIONS.has(name)) {
        for (let parts = record(); parts.length > 0; parts = record()) this.operate(keyword, parts)
      } else if (name === 'SPECGRID' || name === 'DIMENS') this.readCounts(keyword, record())
      else if (name === 'GRIDUNIT') this.unit = record().at(0)?.text.toUpperCase()
      else if (name === 'BOX') this.box = readIndices(record(), 6)
      else if (name === 'ENDBOX') this.box = []
      else if (name === 'INCLUDE') this.include(keyword, record(), depth)
      else if (WITHOUT_EFFECT.has(name)) record()
      else if (!WITHOUT_DATA.has(name)) this.readArray(keyword, recordOf(keyword, words))
    }
  }

  private include(keyword: Word, parts: readonly Word[], depth: number): void {
    if (parts.length !== 1)
      throw faultAt(keyword, 'INCLUDE takes one file.', "Write its name in quotes: 'rock.inc' /")
    if (depth === DEEPEST_INCLUDE)
      throw faultAt(keyword, 'The files include each other without end.', 'Remove this INCLUDE.')
    const [{ text }] = parts
    const folder = /^(?:[/\\]|[A-Za-z]:)/.test(text) ? '' : keyword.file.replace(/[^/\\]*$/, '')
    this.read(folder + text, depth + 1)
  }

  private readCounts(keyword: Word, parts: readonly Word[]): void {
    const flag = parts.findIndex(({ text }) => /^[A-Za-z]/.test(text))
    if (flag >= 0 && parts[flag].text.toUpperCase() === 'T')
      throw faultAt(
        keyword,
        'The grid is in cylindrical coordinates.',
        'Describe it under grid.radial instead.',
      )
    const [nx, ny, nz] = readIndices(flag < 0 ? parts : parts.slice(0, flag), 5)
    if (!nx || !ny || !nz)
      throw faultAt(keyword, `${keyword.text} lacks a count.`, 'Give the cells along i, j and k.')
    const size = `${nx} by ${ny} by ${nz} cells`
    if (nx * ny * nz > MAX_CELLS)
      throw faultAt(keyword, `The grid has ${size}, and the limit is ${MAX_CELLS}.`, 'Export a part of it.')
    if (this.counts && this.counts.join() !== [nx, ny, nz].join()) {
      const cause = `The file is for ${size}, and the grid has ${this.counts.join(' by ')}.`
      throw faultAt(keyword, cause, 'Make the two agree.')
    }
    this.counts = [nx, ny, nz]
  }

  private countsFor(word: Word): Triple<number> {
    if (this.counts) return this.counts
    throw faultAt(
      word,
      `${word.text} comes before the size of the grid.`,
      'Put SPECGRID first, or give grid.cells.',
    )
  }

  /** The cells of a box, in order. The present BOX supplies the limits that are left out. */
  private cellsIn(word: Word, given: readonly (number | undefined)[]): Int32Array {
    const counts = this.countsFor(word)
    const [is, js, ks] = counts.map((count, axis) => {
      const [first, last] = [1, count].map(
        (end, at) => given[2 * axis + at] ?? this.box[2 * axis + at] ?? end,
      )
      if (first <= last && last <= count) return { first: first - 1, length: last - first + 1 }
      const cause = `The box runs from ${first} to ${last} along ${'ijk'[axis]}.`
      throw faultAt(word, cause, `Give rising indices from 1 to ${count}.`)
    })
    if ((this.valuesSet += is.length * js.length * ks.length) > MAX_VALUES_SET)
      throw faultAt(
        word,
        `The file sets more than ${MAX_VALUES_SET / 1e6} million values.`,
        'Export the finished arrays instead.',
      )
    return new Int32Array(is.length * js.length * ks.length).map((_, at) => {
      const [j, k] = [Math.floor(at / is.length) % js.length, Math.floor(at / (is.length * js.length))]
      return is.first + (at % is.length) + counts[0] * (js.first + j + counts[1] * (ks.first + k))
    })
  }

  private cellArray(word: Word): Float64Array {
    const [nx, ny, nz] = this.countsFor(word)
    const name = word.text.toUpperCase()
    const values = this.arrays.get(name) ?? new Float64Array(nx * ny * nz).fill(name === 'ACTNUM' ? 1 : NaN)
    this.arrays.set(name, values)
    if (this.arrays.size > MAX_ARRAYS)
      throw faultAt(
        word,
        `The file has more than ${MAX_ARRAYS} arrays.`,
        'Export only those that the case uses.',
      )
    return values
  }

  private readArray(keyword: Word, words: Iterable<Word>): void {
    const name = keyword.text
    const [nx, ny, nz] = this.countsFor(keyword)
    const geometry = { COORD: 6 * (nx + 1) * (ny + 1), ZCORN: 8 * nx * ny * nz }[name]
    const cells = this.cellsIn(keyword, [])
    const values = new Float64Array(geometry ?? cells.length)
    let count = 0
    for (const word of words) {
      const { repeats, value } = readValue(word)
      values.fill(value, count, (count += repeats))
    }
    if (count !== values.length) {
      const due = geometry
        ? `the grid needs ${geometry}`
        : `the ${this.box.length > 0 ? 'box' : 'grid'} has ${cells.length} cells`
      const mend = geometry ? 'Check the size of the grid.' : 'Give one value a cell.'
      throw faultAt(keyword, `${name} has ${count} values, and ${due}.`, mend)
    }
    if (geometry) this.arrays.set(name, values)
    else {
      const target = this.cellArray(keyword)
      cells.forEach((cell, at) => (target[cell] = values[at]))
    }
  }

  private operate(keyword: Word, parts: readonly Word[]): void {
    const [first, second, ...box] = parts
    const name = first.text.toUpperCase()
    if (parts.length < 2)
      throw faultAt(
        first,
        `${keyword.text} needs two entries.`,
        'Give them, and end its list with a slash of its own.',
      )
    if (name === 'COORD' || name === 'ZCORN')
      throw faultAt(first, `${keyword.text} is read for cell arrays only.`, 'Export the finished grid.')
    if (keyword.text !== 'EQUALS' && !this.arrays.has(name))
      throw faultAt(first, `${first.text} has not been given yet.`, `Put it before ${keyword.text}.`)
    const cells = this.cellsIn(first, readIndices(box, 6))
    const operation = OPERATIONS.get(keyword.text)
    const source = this.cellArray(first)
    if (operation) {
      const operand = readValue(second).value
      for (const cell of cells) source[cell] = operation(source[cell], operand)
    } else {
      const target = this.cellArray(second)
      for (const cell of cells) target[cell] = source[cell]
    }
  }
}

/** Reads an Eclipse GRDECL file. Without `counts` the file must give them, before its first array. */
export function readGrdecl(file: string, readFile: FileReader, counts?: Triple<number>): Grdecl {
  const reader = new Reader(readFile, counts)
  reader.read(file)
  return reader
}
