import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js'
import { displayConverter, formatNumber, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'
import type { Balance, Figure } from '../../core/models/simulation.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { INK, label, picture, TEXT_WIDTH, typesetUnit } from './drawing.ts'
import { FAMILIES, fontPath } from './fonts.ts'
import type { Gallery } from './gallery.ts'
import { installed } from './packages.ts'
import { aside, callout, inGroupsOf, MEDIUM, pictureRows, section, table, words } from './pdf-blocks.ts'
import {
  BALANCE_TERMS,
  inputLines,
  runFacts,
  STATUS_WORDS,
  statusSentence,
  warningsOf,
} from './run-summary.ts'

const pdfmake = installed('pdfmake') as typeof import('pdfmake')

const PAGE_MARGIN = 45
const RIGHT = { alignment: 'right' } as const

/** With thousands set apart, as a reader outside the field expects. */
const amount = (value: number, kind: Kind, units: UnitSystem) =>
  formatNumber(displayConverter(kind, units)(value)).replace(/(?<=^-?\d{1,3})(?=\d{3}$)/, ',')

function masthead(record: RunRecord, units: UnitSystem): Content[] {
  const { name, layout, status, outcome } = record
  const [bar, tint] = status === 'finished' ? ['#2f7d4f', '#eef7f1'] : ['#b42318', '#fdf0ee']
  const verdict = [
    words(statusSentence(record, units), { ...MEDIUM, color: bar, fontSize: 10.5 }),
    ...(outcome?.failure ? [words(outcome.failure, { margin: [0, 3, 0, 0] })] : []),
  ]
  return [
    words('POREFRONT SIMULATION REPORT', {
      ...MEDIUM,
      fontSize: 8,
      color: INK.accent,
      characterSpacing: 0.8,
    }),
    words(name, { ...MEDIUM, fontSize: 17, lineHeight: 1.05, margin: [0, 5, 0, 3] }),
    ...(layout.title === name ? [] : [words(layout.title, { fontSize: 11, color: INK.muted })]),
    { stack: [callout(verdict, bar, tint)], margin: [0, 8, 0, 0] },
  ]
}

function headlines(figures: readonly Figure[], units: UnitSystem): Content[] {
  return inGroupsOf(4, figures).map((row) => ({
    columns: row.map(({ label, kind, value }) => ({
      width: (TEXT_WIDTH - 30) / 4,
      stack: [
        {
          text: [
            { text: amount(value, kind, units), ...MEDIUM, fontSize: 15 },
            { text: ` ${typesetUnit(kind, units)}`, color: INK.muted },
          ],
          lineHeight: 1,
        },
        words(label, { fontSize: 8.5, color: INK.muted, margin: [0, 1, 0, 0] }),
      ],
    })),
    ...{ columnGap: 10, margin: [0, 2, 0, 7], unbreakable: true },
  }))
}

/** Lost in the rounding of the balance's other terms. */
const isTrace = (value: number, balance: Balance) =>
  value !== 0 && BALANCE_TERMS.some(([term]) => Math.abs(value) < 1e-12 * Math.abs(balance[term]))

function balanceTable(balances: readonly Balance[], units: UnitSystem): Content[] {
  if (balances.length === 0) return []
  const numbers = [...BALANCE_TERMS.map(([, term]) => term), 'Relative error']
  const head = [
    words('Quantity', MEDIUM),
    words('Unit', MEDIUM),
    ...numbers.map((text) => words(text, { ...MEDIUM, ...RIGHT })),
  ]
  const rows = balances.map((one) => [
    words(one.label),
    words(typesetUnit(one.kind, units), { color: INK.muted }),
    ...BALANCE_TERMS.map(([term]) =>
      words(isTrace(one[term], one) ? '≈ 0' : amount(one[term], one.kind, units), RIGHT),
    ),
    words(formatNumber(one.relativeError, 2), RIGHT),
  ])
  return [
    table([112, 40, 65, 65, 65, 65, 65], [head, ...rows], 1),
    aside('The error is the part of the throughput that the other four columns leave unexplained.'),
  ]
}

/** Numbered, so that a line too long for the page is seen to be one line. */
function listing(record: RunRecord): Content[] {
  const code = { font: 'DejaVu Sans Mono', fontSize: 7, lineHeight: 1.15 } as const
  return inputLines(record).map((line, at) => ({
    columns: [
      { ...words(String(at + 1), { ...code, ...RIGHT, color: INK.rule }), width: 20 },
      { ...words(line, { ...code, preserveLeadingSpaces: true }), width: TEXT_WIDTH - 28 },
    ],
    columnGap: 8,
  }))
}

const listed = (opening: string, names: readonly string[]) =>
  names.length > 0 ? [aside(`${opening}: ${names.join('; ')}.`)] : []

function definition(record: RunRecord, units: UnitSystem, gallery: Gallery): TDocumentDefinitions {
  const { figures = [], balances = [] } = record.outcome ?? {}
  const finished = record.status === 'finished'
  const warnings = warningsOf(record).map((warning) => words(warning, { margin: [0, 0, 0, 2] }))
  const facts = runFacts(record).map(([name, value]) => [
    words(name, { color: INK.muted }),
    words(String(value)),
  ])
  const product = `Porefront ${record.productVersion}`
  const small = { size: 7.5, colour: INK.muted }
  const footer = (page: number, pages: number) =>
    picture('', TEXT_WIDTH, 12, [
      label(`${record.name} · ${STATUS_WORDS[record.status]}`, [0, 9], { ...small, room: 340 }),
      label(`${product} · Page ${page} of ${pages}`, [TEXT_WIDTH - 1, 9], { ...small, anchor: 'end' }),
    ])
  return {
    info: { title: record.name, subject: record.layout.title, creator: product, producer: product },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [PAGE_MARGIN, PAGE_MARGIN, PAGE_MARGIN, 52],
    defaultStyle: { font: 'Roboto', fontSize: 9.5, lineHeight: 1.15, color: INK.text },
    footer: (page, pages) => ({ svg: footer(page, pages).svg, margin: [PAGE_MARGIN, 14, 0, 0] }),
    // No heading is left alone at the foot of a page.
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.verticalRatio > 0.88,
    content: [
      ...masthead(record, units),
      ...section(finished ? 'Results' : 'Results when the run stopped', headlines(figures, units)),
      ...section(
        'Warnings',
        warnings.length > 0 ? [callout([{ ul: warnings }], '#b26a00', '#fff7e8')] : [],
        false,
      ),
      ...section('Notes', record.notes.trim() ? [words(record.notes)] : [], false),
      ...section('Over time', [
        ...pictureRows(gallery.charts),
        ...listed('Zero throughout, so not drawn', gallery.zeroSeries),
        ...listed(
          'Further charts are in the PNG export, and their numbers in XLSX and CSV',
          gallery.otherCharts,
        ),
      ]),
      ...section(record.rows.length > 0 ? 'Fields' : 'Mesh', [
        ...pictureRows(gallery.fields),
        ...listed('Further fields are in the XLSX, CSV and VTU exports', gallery.otherFields),
      ]),
      ...section('Balances', balanceTable(balances, units), balances.length < 20),
      ...section('About this run', [table([112, TEXT_WIDTH - 120], facts)]),
      ...section('Input', listing(record), false),
    ],
  }
}

export async function pdfReport(record: RunRecord, units: UnitSystem, gallery: Gallery): Promise<Uint8Array> {
  const paths = FAMILIES.map(fontPath)
  // pdfmake opens and embeds a font only when a text uses it.
  pdfmake.setFonts(Object.fromEntries(FAMILIES.map((family, at) => [family, { normal: paths[at] }])))
  pdfmake.setUrlAccessPolicy(() => false)
  pdfmake.setLocalAccessPolicy((path) => paths.includes(path))
  return pdfmake.createPdf(definition(record, units, gallery)).getBuffer()
}
