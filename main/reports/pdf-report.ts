import type { Content } from 'pdfmake/interfaces.js'
import { displayConverter, formatNumber, type Kind, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import type { Balance, Figure } from '../../core/models/simulation.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { INK, TEXT_WIDTH } from './drawing.ts'
import type { Gallery } from './gallery.ts'
import {
  aside,
  callout,
  inGroupsOf,
  masthead,
  MEDIUM,
  pictureRows,
  section,
  table,
  words,
} from './pdf-blocks.ts'
import { pdfDocument } from './pdf-document.ts'
import { resultTable } from './pdf-table.ts'
import {
  BALANCE_TERMS,
  inputLines,
  runFacts,
  STATUS_WORDS,
  statusSentence,
  warningsOf,
} from './run-summary.ts'

const RIGHT = { alignment: 'right' } as const

/** With thousands set apart, as a reader outside the field expects. */
const amount = (value: number, kind: Kind, units: UnitSystem) =>
  formatNumber(displayConverter(kind, units)(value)).replace(/(?<=^-?\d{1,3})(?=\d{3}$)/, ',')

function headlines(figures: readonly Figure[], units: UnitSystem): Content[] {
  return inGroupsOf(4, figures).map((row) => ({
    columns: row.map(({ label, kind, value }) => ({
      width: (TEXT_WIDTH - 30) / 4,
      stack: [
        {
          text: [
            { text: amount(value, kind, units), ...MEDIUM, fontSize: 15 },
            { text: ` ${unitText(kind, units)}`, color: INK.muted },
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
    words(unitText(one.kind, units), { color: INK.muted }),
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

export function pdfReport(record: RunRecord, units: UnitSystem, gallery: Gallery): Promise<Uint8Array> {
  const { name, layout, productVersion } = record
  const { figures = [], balances = [], tables = [], failure } = record.outcome ?? {}
  const finished = record.status === 'finished'
  const warnings = warningsOf(record).map((warning) => words(warning, { margin: [0, 0, 0, 2] }))
  const facts = runFacts(record).map(([name, value]) => [
    words(name, { color: INK.muted }),
    words(String(value)),
  ])
  return pdfDocument(
    {
      title: name,
      subject: layout.title,
      footing: `${name} · ${STATUS_WORDS[record.status]}`,
      productVersion,
    },
    [
      ...masthead({
        kind: 'SIMULATION',
        title: name,
        subtitle: layout.title === name ? undefined : layout.title,
        verdict: statusSentence(record, units),
        isGood: finished,
        cause: failure,
      }),
      ...section(finished ? 'Results' : 'Results when the run stopped', headlines(figures, units)),
      ...section(
        'Warnings',
        warnings.length > 0 ? [callout([{ ul: warnings }], '#b26a00', '#fff7e8')] : [],
        false,
      ),
      ...section('Notes', record.notes.trim() ? [words(record.notes)] : [], false),
      ...section('Plots', pictureRows(gallery.plots)),
      ...tables.flatMap((one) => section(one.title, resultTable(one, units), one.rows.length < 15)),
      ...section('Over time', [
        ...pictureRows(gallery.charts),
        ...(layout.study
          ? [
              aside(
                `These, the fields and the balances are of one run: the case ${record.outcome?.settings ? 'with the values found' : 'as it was given'}.`,
              ),
            ]
          : []),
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
  )
}
