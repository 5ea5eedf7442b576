import type { Content } from 'pdfmake/interfaces.js'
import { INK, label, picture, TEXT_WIDTH } from './drawing.ts'
import { FAMILIES, fontPath } from './fonts.ts'
import { installed } from './packages.ts'

const pdfmake = installed('pdfmake') as typeof import('pdfmake')

const PAGE_MARGIN = 45

export interface Cover {
  readonly title: string
  readonly subject: string
  /** At the foot of each page. */
  readonly footing: string
  readonly productVersion: string
}

/** The content on numbered A4 pages. */
export async function pdfDocument(
  { title, subject, footing, productVersion }: Cover,
  content: Content[],
): Promise<Uint8Array> {
  const paths = FAMILIES.map(fontPath)
  // pdfmake opens and embeds a font only when a text uses it.
  pdfmake.setFonts(Object.fromEntries(FAMILIES.map((family, at) => [family, { normal: paths[at] }])))
  pdfmake.setUrlAccessPolicy(() => false)
  pdfmake.setLocalAccessPolicy((path) => paths.includes(path))
  const product = `Porefront ${productVersion}`
  const small = { size: 7.5, colour: INK.muted }
  const footer = (page: number, pages: number) =>
    picture('', TEXT_WIDTH, 12, [
      label(footing, [0, 9], { ...small, room: 340 }),
      label(`${product} · Page ${page} of ${pages}`, [TEXT_WIDTH - 1, 9], { ...small, anchor: 'end' }),
    ])
  return pdfmake
    .createPdf({
      info: { title, subject, creator: product, producer: product },
      language: 'en',
      pageSize: 'A4',
      pageMargins: [PAGE_MARGIN, PAGE_MARGIN, PAGE_MARGIN, 52],
      defaultStyle: { font: 'Roboto', fontSize: 9.5, lineHeight: 1.15, color: INK.text },
      footer: (page, pages) => ({ svg: footer(page, pages).svg, margin: [PAGE_MARGIN, 14, 0, 0] }),
      // No heading is left alone at the foot of a page.
      pageBreakBefore: ({ headlineLevel, startPosition }) =>
        headlineLevel === 1 && startPosition.verticalRatio > 0.88,
      content,
    })
    .getBuffer()
}
