import { isDeepStrictEqual } from 'node:util'
import { stringify } from 'yaml'
import { CaseText } from '../../core/case/case-text.ts'
import { readSetting, textWithSettings, withSetting } from '../../core/case/settings.ts'

/** A text that reads to the very case that is run. Comments give way if the settings cannot be written among them. */
export function exactText(text: string, settings: readonly string[]): string {
  if (settings.length === 0) return text
  const run = settings.reduce(
    (values, line) => withSetting(values, readSetting(line, values)),
    new CaseText(text).values,
  )
  try {
    // These are the spaces that reading a case takes as plain ones.
    const commented = textWithSettings(text.replace(/[\u00a0\u202f]/g, ' '), settings)
    if (isDeepStrictEqual(new CaseText(commented).values, run)) return commented
  } catch {
    // A setting replaced the anchor of an alias.
  }
  return stringify(run, { aliasDuplicateObjects: false, lineWidth: 0 })
}
