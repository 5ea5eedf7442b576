import {
  CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  Parser,
  visit,
  type Document,
  type YAMLMap,
} from 'yaml'
import type { Path } from '../models/schema/input-error.ts'
import type { Problem } from './problem.ts'

export const MAX_CASE_CHARACTERS = 1_000_000
export const MAX_NESTING = 30
/** The library searches the whole document for each alias. */
const MAX_ALIASES = 1000
const MAX_KEYS = 2000
/** Keys, values and the marks between them. Each costs the library about a kilobyte. */
const MAX_TOKENS = 200_000

const SYNTAX_MENDS: Partial<Record<string, string>> = {
  TAB_AS_INDENT: 'Indent with spaces, not tabs.',
  BAD_INDENT: 'Line the key up with the others of its block, and close every [ and {.',
  MULTIPLE_DOCS: 'Keep one case in a file.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put quotes around a text that holds ": ".',
}
const GENERAL_MEND =
  'Write "key: value" with a space after the colon. Inside { } or [ ], put quotes around a formula.'

/** Without what pasting and old editors add: unbreakable spaces, lone carriage returns and Markdown's fences. */
export const tidied = (text: string): string =>
  text
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\r(?!\n)/g, '\n')
    .replace(/^```\w*$/gm, '')

/** What would make the text slow to parse, or overflow the stack, with its offset. */
function excessIn(text: string): readonly [offset: number, cause: string, mend: string] | undefined {
  if (text.length > MAX_CASE_CHARACTERS)
    return [
      0,
      `The case is longer than ${MAX_CASE_CHARACTERS} characters.`,
      'Keep bulk data in files beside it.',
    ]
  const parser = new Parser()
  let [aliases, tokens] = [0, 0]
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token))
    // Beside the blocks, its stack holds the document and the value in hand.
    if (parser.stack.length > MAX_NESTING + 2)
      return [
        parser.offset,
        `Values are nested more than ${MAX_NESTING} deep.`,
        'Check the brackets and the indentation.',
      ]
    if (token !== CST.SCALAR && token.trim() !== '' && ++tokens > MAX_TOKENS)
      return [
        parser.offset,
        `The case has more than ${MAX_TOKENS} keys, values and marks.`,
        'Keep long lists in files beside it.',
      ]
    if (token.startsWith('*') && ++aliases > MAX_ALIASES)
      return [
        parser.offset,
        `The case has more than ${MAX_ALIASES} aliases.`,
        'Keep long lists in files beside it.',
      ]
  }
  return undefined
}

/** The YAML of a case: its plain values, and where each of them stands. */
export class CaseText {
  readonly problems: Problem[] = []
  readonly values: unknown
  private readonly lines = new LineCounter()
  private readonly document: Document

  constructor(text: string) {
    const plain = text.length > MAX_CASE_CHARACTERS ? text : tidied(text)
    const excess = excessIn(plain)
    // The library's own check for repeated keys compares every pair.
    const options = {
      lineCounter: this.lines,
      prettyErrors: false,
      stringKeys: true,
      merge: true,
      uniqueKeys: false,
    }
    this.document = parseDocument(excess ? plain.slice(0, excess[0]).replace(/[^\n]/g, ' ') : plain, options)
    if (excess) this.refuse(...excess)
    // Later errors mostly follow from the first.
    const error = [...this.document.errors, ...this.document.warnings].at(0)
    if (error)
      this.refuse(
        error.pos[0],
        `This is not valid YAML: ${error.message}.`,
        SYNTAX_MENDS[error.code] ?? GENERAL_MEND,
      )
    if (this.problems.length === 0) this.checkStructure()
    if (this.problems.length > 0) return
    try {
      this.values = this.document.toJS()
    } catch (error) {
      this.refuse(0, `This is not valid YAML: ${(error as Error).message}.`, 'Check its aliases (*name).')
    }
  }

  /** Of the key or item at the end of `path`, or of the last one on the way that exists. */
  positionOf(path: Path): { line: number; column: number } {
    let node: unknown = this.document.contents
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(this.document)
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
        : undefined
      const marker: unknown = isSeq(node) && typeof key === 'number' ? node.items[key] : pair?.key
      if (!isNode(marker)) break
      offset = marker.range?.[0] ?? offset
      node = pair ? pair.value : marker
    }
    return this.positionAt(offset)
  }

  private checkStructure(): void {
    visit(this.document, {
      Node: (place, node, ancestors) => {
        const offset = node.range?.[0] ?? 0
        if (place === 'key' && isScalar(node) && node.value === '__proto__') {
          this.refuse(offset, '"__proto__" cannot be a name.', 'Choose another name.')
        } else if (isAlias(node) && ancestors.some((outer) => outer === node.resolve(this.document))) {
          this.refuse(offset, `The alias *${node.source} stands inside what it names.`, 'Remove it.')
        } else if (isMap(node)) this.checkKeys(node)
        return this.problems.length > 0 ? visit.BREAK : undefined
      },
    })
  }

  private checkKeys({ items, range }: YAMLMap): void {
    if (items.length > MAX_KEYS)
      this.refuse(
        range?.[0] ?? 0,
        `A block has more than ${MAX_KEYS} keys.`,
        'Keep bulk data in files beside the case.',
      )
    const seen = new Set<unknown>()
    for (const { key } of items) {
      if (!isScalar(key) || this.problems.length > 0) continue
      if (seen.has(key.value))
        this.refuse(key.range?.[0] ?? 0, `"${String(key.value)}" is given twice.`, 'Give each key once.')
      seen.add(key.value)
    }
  }

  private positionAt(offset: number): { line: number; column: number } {
    const { line, col } = this.lines.linePos(offset)
    return { line: Math.max(1, line), column: Math.max(1, col) }
  }

  private refuse(offset: number, cause: string, mend: string): void {
    this.problems.push({ path: [], ...this.positionAt(offset), cause, mend })
  }
}
