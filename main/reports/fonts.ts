import { readFileSync } from 'node:fs'
import type { Font } from 'fontkit'
import { codePointLabel } from '../formats/xml.ts'
import { installed } from './packages.ts'

/** Under this name, knip sees which packages are in use. */
const require = installed

const { create } = installed('fontkit') as typeof import('fontkit')

/** By the family name inside each file. They stay in their packages, since a bundle holds only code. */
const FILES = {
  Roboto: require.resolve('pdfmake/fonts/Roboto/Roboto-Regular.ttf'),
  'Roboto Medium': require.resolve('pdfmake/fonts/Roboto/Roboto-Medium.ttf'),
  'DejaVu Sans Mono': require.resolve('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf'),
  'DejaVu Sans': require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  'Noto Sans SC': require.resolve('@expo-google-fonts/noto-sans-sc/400Regular/NotoSansSC_400Regular.ttf'),
}

export type Family = keyof typeof FILES
export const FAMILIES = Object.keys(FILES) as Family[]

/** Tried in turn for a character that the first choice lacks, and not opened until then. */
const RESERVES: readonly Family[] = ['DejaVu Sans', 'Noto Sans SC']

export const fontPath = (family: Family): string => FILES[family]

const opened = new Map<Family, Font>()

export function fontOf(family: Family): Font {
  const font = opened.get(family) ?? (create(readFileSync(fontPath(family))) as Font)
  opened.set(family, font)
  return font
}

export interface TextRun {
  text: string
  readonly font: Family
}

/** Splits a text by the font that can draw it. A character that none can draw is spelled out, as [U+1F9EA]. */
export function textRuns(text: string, first: Family): TextRun[] {
  const runs: TextRun[] = []
  const choices = [first, ...RESERVES]
  for (const character of text.normalize('NFC').replace(/\r\n/g, '\n').replace(/\t/g, '    ')) {
    const code = character.codePointAt(0) ?? 0
    // Controls are spelled out too: some fonts give them an empty glyph.
    const found = /\p{Cc}/u.test(character)
      ? undefined
      : choices.find((family) => fontOf(family).hasGlyphForCodePoint(code))
    const shown = found || character === '\n' ? character : codePointLabel(character)
    const font = found ?? first
    const last = runs.at(-1)
    if (last?.font === font) last.text += shown
    else runs.push({ text: shown, font })
  }
  return runs
}
