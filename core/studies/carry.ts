import { CaseText } from '../case/case-text.ts'
import { readSetting, textWithSettings } from '../case/settings.ts'
import { ValueError } from '../formula/value-error.ts'
import { MODELS } from '../models/catalogue.ts'
import { describe, fieldAt, isMapping } from '../models/schema/field.ts'

/** Writes fitted values into another case, at the paths that it has. The others are listed as left out. */
export function carryInto(text: string, settings: readonly string[]): { text: string; leftOut: string[] } {
  const { values, problems } = new CaseText(text)
  const model = isMapping(values) && typeof values.model === 'string' ? MODELS.get(values.model) : undefined
  if (!model)
    throw new ValueError(
      `The case to carry the values into is not valid. ${problems.at(0)?.cause ?? 'It names no model.'}`,
      'Mend it first.',
    )
  const form = describe(model.schema)
  const fits = (setting: string) => {
    try {
      const { field, value } = fieldAt(form, values, readSetting(setting, values).path)
      return (value ?? field?.default) !== undefined
    } catch (error) {
      if (error instanceof ValueError) return false
      throw error
    }
  }
  const carried = settings.filter(fits)
  const leftOut = settings.filter((one) => !carried.includes(one)).map((one) => one.split('=')[0])
  if (carried.length === 0)
    throw new ValueError(
      `The case has none of: ${leftOut.join(', ')}.`,
      'Give it the same keys as the fitted case.',
    )
  return { text: textWithSettings(text, carried), leftOut }
}
