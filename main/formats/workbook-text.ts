import { strFromU8, unzipSync } from 'fflate'
import Papa from 'papaparse'
import { MAX_TABLE_CHARACTERS, SHEET_MARK } from '../../core/case/tables/sheet.ts'
import { ValueError } from '../../core/formula/value-error.ts'

const MAX_UNPACKED_BYTES = 10 * MAX_TABLE_CHARACTERS
const MAX_COLUMNS = 1000
const MAX_ROWS = 1_048_576
/** Days from each of the two epochs of spreadsheets to 1970. */
const EPOCHS = { usual: 25569, mac: 24107 }
/** The built-in number formats that matter, by their number in ECMA-376. */
const BUILT_IN = new Map([
  ...[9, 10].map((id) => [id, '0%'] as const),
  ...[14, 15, 16, 17, 22].map((id) => [id, 'yy'] as const),
  ...[18, 19, 20, 21, 45, 46, 47].map((id) => [id, 'h:mm'] as const),
])
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))

const unescaped = (xml: string) =>
  xml.replace(/&(#x?)?(\w+);/g, (whole, mark: string | undefined, name: string) =>
    mark ? String.fromCodePoint(parseInt(name, mark === '#' ? 10 : 16)) : (ENTITIES.get(name) ?? whole),
  )

/** The elements of one name, which must not lie within each other. */
function elements(
  xml: string,
  name: string,
): { attribute: (key: string) => string | undefined; inner: string }[] {
  return xml
    .split(new RegExp(String.raw`<(?:\w+:)?${name}(?=[\s/>])`))
    .slice(1)
    .map((rest) => {
      const head = rest.slice(0, rest.indexOf('>'))
      const end = rest.search(new RegExp(String.raw`</(?:\w+:)?${name}>`))
      return {
        attribute: (key) => new RegExp(String.raw`\s(?:\w+:)?${key}=["']([^"']*)`).exec(head)?.[1],
        inner: head.endsWith('/') ? '' : rest.slice(head.length + 1, Math.max(end, 0)),
      }
    })
}

const textOf = (xml: string) =>
  unescaped(
    elements(xml.replace(/<rPh.*/s, ''), 't')
      .map(({ inner }) => inner)
      .join(''),
  )

/** As the sheet shows it, but written so that it can be read one way only. */
function shown(value: number, format: string, epoch: number): string {
  const code = format.replace(/"[^"]*"|\\.|\[[^h\]]*\]/gi, '')
  const number = (of: number) => String(Number(of.toPrecision(15))).replace(/^-?\d{1,3}\.\d{3}$/, '$&0')
  if (/[dy]/i.test(code))
    return new Date(Math.round((value - epoch) * 86400) * 1000)
      .toISOString()
      .slice(0, 19)
      .replace(/T00:00:00|T/, ' ')
      .trim()
  if (!/h|mm:ss/i.test(code)) return code.includes('%') ? `${number(100 * value)} %` : number(value)
  const seconds = Math.round(value * 86400)
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60]
    .map((part) => String(part).padStart(2, '0'))
    .join(':')
}

function sheetText(
  xml: string,
  strings: readonly string[],
  formats: readonly string[],
  epoch: number,
): string {
  const rows: string[][] = []
  for (const row of elements(xml, 'row')) {
    const cells: string[] = []
    for (const cell of elements(row.inner, 'c')) {
      const letters = /^[A-Z]+/.exec(cell.attribute('r') ?? '')?.[0].split('') ?? []
      const column =
        letters.length > 0
          ? letters.reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0) - 1
          : cells.length
      const [type = 'n', value] = [cell.attribute('t'), elements(cell.inner, 'v').at(0)?.inner]
      if (column >= MAX_COLUMNS || cell.inner === '') continue
      if (type === 'inlineStr') cells[column] = textOf(cell.inner)
      else if (value === undefined) cells[column] = 'a formula that was never calculated'
      else if (type === 's') cells[column] = strings[Number(value)]
      else
        cells[column] =
          type === 'n'
            ? shown(Number(value), formats.at(Number(cell.attribute('s') ?? 0)) ?? '', epoch)
            : unescaped(value)
    }
    rows[Math.min(Number(row.attribute('r') ?? rows.length + 1), MAX_ROWS) - 1] = Array.from(
      cells,
      (text?: string) => text?.replace(/\s+/g, ' ') ?? '',
    )
  }
  return Array.from(rows, (cells?: string[]) =>
    cells?.length ? Papa.unparse([cells], { delimiter: '\t' }) : '',
  ).join('\n')
}

/** The sheets of an XLSX file as tab-separated text, with a line for each row, so that one reader serves both. */
export function workbookText(bytes: Uint8Array): string {
  const mend = 'Save it again as XLSX or CSV.'
  let unpacked = 0
  try {
    const parts = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/^xl\/.*\.(xml|rels)$/.test(name)) return false
        if ((unpacked += originalSize) > MAX_UNPACKED_BYTES)
          throw new ValueError('The workbook is too large.', 'Keep fewer rows.')
        return true
      },
    })
    const part = (name: string) => (Object.hasOwn(parts, name) ? strFromU8(parts[name]) : '')
    const [book, styles] = [part('xl/workbook.xml'), part('xl/styles.xml')]
    if (book === '') throw new ValueError('The file is an archive, and not a text or an XLSX workbook.', mend)
    const targets = new Map(
      elements(part('xl/_rels/workbook.xml.rels'), 'Relationship').map(({ attribute }) => [
        attribute('Id'),
        attribute('Target'),
      ]),
    )
    const codes = new Map([
      ...BUILT_IN,
      ...elements(styles, 'numFmt').map(
        ({ attribute }) => [Number(attribute('numFmtId')), unescaped(attribute('formatCode') ?? '')] as const,
      ),
    ])
    const formats = elements(elements(styles, 'cellXfs').at(0)?.inner ?? '', 'xf').map(
      ({ attribute }) => codes.get(Number(attribute('numFmtId'))) ?? '',
    )
    const strings = elements(part('xl/sharedStrings.xml'), 'si').map(({ inner }) => textOf(inner))
    const epoch = /date1904=["'](1|true)/.test(book) ? EPOCHS.mac : EPOCHS.usual
    const sheets = elements(book, 'sheet').map(({ attribute }) => {
      const xml = part(`xl/${(targets.get(attribute('id')) ?? '').replace(/^\/?(xl\/)?/, '')}`)
      return `${SHEET_MARK}${unescaped(attribute('name') ?? '')}\n${sheetText(xml, strings, formats, epoch)}\n`
    })
    return sheets.join('')
  } catch (error) {
    throw error instanceof ValueError
      ? error
      : new ValueError('The file is not a text file, and as a workbook it is damaged.', mend)
  }
}
