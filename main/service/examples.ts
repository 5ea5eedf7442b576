import { readdirSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { ValueError } from '../../core/formula/value-error.ts'
import { readTextFile } from '../formats/text-file.ts'
import { headingOf } from '../store/cases.ts'
import type { CaseInput } from '../store/records.ts'
import type { Catalogue } from './api.ts'

const namesIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.yaml'))

/** The first paragraph of the comments that open a case. */
function blurbOf(text: string): string {
  const paragraph = /^(#[ \t]*\S.*\r?\n)*/.exec(text)?.[0] ?? ''
  return paragraph.replace(/^#/gm, '').replace(/\s+/g, ' ').trim()
}

/** In the order of `models`, and then by title. */
export function listExamples(folder: string, models: readonly string[]): Catalogue['examples'] {
  return namesIn(folder)
    .map((name) => {
      const text = readTextFile(join(folder, name))
      return { name, ...headingOf(text), blurb: blurbOf(text) }
    })
    .sort((a, b) => models.indexOf(a.model) - models.indexOf(b.model) || a.title.localeCompare(b.title))
}

/** With the data files of the folder that its text names. */
export function readExample(folder: string, name: string): CaseInput {
  if (!namesIn(folder).includes(name))
    throw new ValueError(`There is no example "${name}".`, 'Choose one from the gallery.')
  const text = readTextFile(join(folder, name))
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.yaml'))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .filter((file) => text.includes(file))
  return { text, files: files.map((file) => ({ name: file, text: readTextFile(join(folder, file)) })) }
}
