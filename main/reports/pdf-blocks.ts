import type { Content, ContentText, Size, Style } from 'pdfmake/interfaces.js'
import { INK, TEXT_WIDTH, type Picture } from './drawing.ts'
import { textRuns, type Family } from './fonts.ts'

export const MEDIUM = { font: 'Roboto Medium' } as const

/** Every text in the report goes through here, to be set in fonts that have its characters. */
export function words(text: string, style: Style & { font?: Family } = {}): ContentText {
  return { ...style, text: textRuns(text, style.font ?? 'Roboto') }
}

/** A heading is held to the first block, unless that may be longer than a page. */
export function section(title: string, blocks: readonly Content[], hold = true): Content[] {
  if (blocks.length === 0) return []
  const heading = words(title, { ...MEDIUM, fontSize: 13, color: INK.accent, margin: [0, 16, 0, 6] })
  const [first, ...rest] = blocks
  return hold
    ? [{ stack: [heading, first], unbreakable: true }, ...rest]
    : [{ ...heading, headlineLevel: 1 }, ...blocks]
}

export const aside = (text: string): Content =>
  words(text, { fontSize: 8, color: INK.muted, margin: [0, 4, 0, 0] })

/** A tinted box with a bar down its left side. */
export function callout(blocks: Content[], bar: string, tint: string): Content {
  return {
    table: { widths: [TEXT_WIDTH - 22], body: [[{ stack: blocks, fillColor: tint }]] },
    layout: {
      hLineWidth: () => 0,
      vLineWidth: (at) => (at === 0 ? 3 : 0),
      vLineColor: () => bar,
      ...{ paddingLeft: () => 10, paddingRight: () => 9, paddingTop: () => 7, paddingBottom: () => 5 },
    },
  }
}

interface Masthead {
  readonly kind: string
  readonly title: string
  readonly subtitle?: string
  readonly verdict: string
  readonly isGood: boolean
  readonly cause?: string
}

export function masthead({ kind, title, subtitle, verdict, isGood, cause }: Masthead): Content[] {
  const [bar, tint] = isGood ? ['#2f7d4f', '#eef7f1'] : ['#b42318', '#fdf0ee']
  const lines = [
    words(verdict, { ...MEDIUM, color: bar, fontSize: 10.5 }),
    ...(cause ? [words(cause, { margin: [0, 3, 0, 0] })] : []),
  ]
  return [
    words(`POREFRONT ${kind} REPORT`, { ...MEDIUM, fontSize: 8, color: INK.accent, characterSpacing: 0.8 }),
    words(title, { ...MEDIUM, fontSize: 17, lineHeight: 1.05, margin: [0, 5, 0, 3] }),
    ...(subtitle === undefined ? [] : [words(subtitle, { fontSize: 11, color: INK.muted })]),
    { stack: [callout(lines, bar, tint)], margin: [0, 8, 0, 0] },
  ]
}

/** With a faint rule under each row. */
export function table(widths: Size[], body: Content[][], headerRows = 0): Content {
  return {
    table: { widths, body, headerRows, dontBreakRows: true },
    layout: {
      hLineWidth: (at) => (at === 0 ? 0 : 0.5),
      hLineColor: (at) => (at === headerRows ? INK.rule : INK.faint),
      vLineWidth: () => 0,
      ...{ paddingLeft: () => 0, paddingRight: () => 4, paddingTop: () => 3, paddingBottom: () => 1.5 },
    },
  }
}

export function inGroupsOf<T>(size: number, items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  )
}

/** Pictures of one width, as many to a row as fit. */
export function pictureRows(pictures: readonly Picture[]): Content[] {
  if (pictures.length === 0) return []
  return inGroupsOf(Math.floor(TEXT_WIDTH / pictures[0].width), pictures).map((row) => ({
    columns: row.map(({ svg, width }) => ({ svg, width })),
    columnGap: TEXT_WIDTH - 2 * row[0].width,
    margin: [0, 2, 0, 10],
    unbreakable: true,
  }))
}
