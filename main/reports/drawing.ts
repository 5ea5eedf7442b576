import { escapeXml } from '../formats/xml.ts'
import { fontOf, textRuns, type Family, type TextRun } from './fonts.ts'

/** A drawing that serves both the PDF and a PNG. Sizes are in points. */
export interface Picture {
  readonly name: string
  readonly width: number
  readonly height: number
  readonly svg: string
}

export type Xy = readonly [x: number, y: number]

export interface Rectangle {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** A4 less its margins. */
export const TEXT_WIDTH = 505

export const INK = { text: '#1f2933', muted: '#5f6b7a', rule: '#9aa5b1', faint: '#e4e7eb', accent: '#1f5f7a' }

interface TextStyle {
  readonly size?: number
  readonly font?: Family
  readonly colour?: string
  readonly anchor?: 'start' | 'middle' | 'end'
  /** Reading upwards. */
  readonly upright?: boolean
  /** A wider text is cut short with an ellipsis. */
  readonly room?: number
}

const LABEL_SIZE = 8

function runWidth({ text, font }: TextRun, size: number): number {
  const face = fontOf(font)
  const advance = face.glyphsForString(text).reduce((sum, glyph) => sum + glyph.advanceWidth, 0)
  return (size * advance) / face.unitsPerEm
}

export function textWidth(text: string, { size = LABEL_SIZE, font = 'Roboto' }: TextStyle = {}): number {
  return textRuns(text, font).reduce((sum, run) => sum + runWidth(run, size), 0)
}

/** Cut in the middle, since names often differ only at the end and units stand there. */
function fitted(text: string, style: TextStyle): string {
  const { room = Infinity } = style
  const characters = Array.from(text)
  let shown = text
  for (let half = Math.min(characters.length >> 1, 100); half > 0 && textWidth(shown, style) > room; half--)
    shown = [...characters.slice(0, half), '…', ...characters.slice(-half)].join('')
  return shown
}

const short = (value: number) => value.toFixed(2)

/** One line of text with its baseline through a point. Every name in a picture goes through here. */
export function label(text: string, [x, y]: Xy, style: TextStyle = {}): string {
  const { size = LABEL_SIZE, font = 'Roboto', colour = INK.text, anchor = 'start', upright } = style
  const shown = fitted(text.replace(/[\t\n\r ]+/g, ' '), style)
  let pen = -{ start: 0, middle: 0.5, end: 1 }[anchor] * textWidth(shown, style)
  const pieces = textRuns(shown, font).map((run) => {
    // SVG drops a space at the start of a text, so the pen steps over it.
    const text = run.text.trimStart()
    pen += runWidth(run, size)
    const start = pen - runWidth({ ...run, text }, size)
    return `<text font-family="${run.font}" x="${short(start)}">${escapeXml(text)}</text>`
  })
  const place = `translate(${short(x)} ${short(y)})${upright ? ' rotate(-90)' : ''}`
  return `<g transform="${place}" font-size="${size}" fill="${colour}">${pieces.join('')}</g>`
}

export const title = (text: string, room: number): string =>
  label(text, [0, 11], { size: 10, font: 'Roboto Medium', room })

export function line(points: readonly Xy[], colour = INK.rule, width = 0.6, dashes = 'none'): string {
  const path = points.map(([x, y]) => `${short(x)},${short(y)}`).join(' ')
  return `<polyline points="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dashes}"/>`
}

const placed = ({ x, y, width, height }: Rectangle) =>
  `x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}"`

export const rectangle = (box: Rectangle, paint: string): string => `<rect ${placed(box)} ${paint}/>`

export const bitmap = (box: Rectangle, png: Buffer): string =>
  `<image ${placed(box)} preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,${png.toString('base64')}"/>`

export function picture(name: string, width: number, height: number, parts: readonly string[]): Picture {
  const spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
  return { name, width, height, svg: `<svg ${spaces} ${size}>${parts.join('')}</svg>` }
}
