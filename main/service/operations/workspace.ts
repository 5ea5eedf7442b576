import { existsSync } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { z } from 'zod'
import { listSource, tableSource } from '../../../core/case/tables/table-schema.ts'
import { ValueError } from '../../../core/formula/value-error.ts'
import { MODELS } from '../../../core/models/catalogue.ts'
import { describe } from '../../../core/models/schema/field.ts'
import { withStudyFields } from '../../../core/studies/schema.ts'
import manifest from '../../../package.json' with { type: 'json' }
import { MAX_TEXT_BYTES } from '../../formats/text-file.ts'
import { explainStorageError } from '../../store/storage-errors.ts'
import type { NamedBytes } from '../api.ts'
import { projectName, type Context } from '../context.ts'
import { listExamples } from '../examples.ts'
import { PROJECT_EXTENSION } from '../host.ts'
import { preferencesSchema } from '../settings.ts'
import { namedBytes, nothing, type Handlers } from './handler.ts'

/** What some system does not allow in the name of a file. */
const NOT_IN_NAMES = /[\p{Cc}<>:"/\\|?*]/gu

function placeByName(name: string, context: Context): string {
  if (name.search(NOT_IN_NAMES) >= 0 || name.startsWith('.'))
    throw new ValueError(
      `"${name}" cannot be the name of a file.`,
      'Leave out < > : " / \\ | ? * and a leading point.',
    )
  return context.placeForProject(name)
}

async function readChosen(path: string): Promise<NamedBytes> {
  try {
    if ((await stat(path)).size > MAX_TEXT_BYTES)
      throw new ValueError(
        `${path} is larger than ${MAX_TEXT_BYTES / 1e6} MB.`,
        'Check that it is the right file.',
      )
    return { fileName: basename(path), bytes: new Uint8Array(await readFile(path)) }
  } catch (error) {
    throw explainStorageError(error, path)
  }
}

export const workspaceHandlers = {
  readWorkspace: {
    request: nothing,
    answer(_, { host, settings, current, notice }) {
      const file = current?.project.file
      return {
        version: manifest.version,
        hasDialogs: host.dialogs !== undefined,
        preferences: settings.values.preferences,
        project: file && { name: projectName(file.path), path: file.path, isReadOnly: file.isReadOnly },
        recent: settings.values.recent.map((path) => ({ name: projectName(path), path })),
        notice,
      }
    },
  },
  readCatalogue: {
    request: nothing,
    answer: (_, { host }) => ({
      models: [...MODELS].map(([name, { label, schema }]) => ({
        name,
        label,
        form: withStudyFields(describe(schema)),
      })),
      sheetForms: { list: describe(listSource), table: describe(tableSource) },
      examples: listExamples(host.examplesFolder, [...MODELS.keys()]),
    }),
  },
  setPreferences: {
    request: preferencesSchema.partial(),
    async answer(changes, { settings, emit }) {
      const { theme = settings.values.preferences.theme, units = settings.values.preferences.units } = changes
      const written = settings.change({ preferences: { theme, units } })
      emit({ type: 'workspace' })
      await written
      return null
    },
  },
  newProject: {
    request: z.strictObject({ name: z.string().trim().min(1).max(80).optional() }),
    async answer({ name }, context) {
      const path =
        name === undefined
          ? await context.dialogs.chooseDestination(`New project.${PROJECT_EXTENSION}`)
          : placeByName(name, context)
      if (path === undefined) return null
      if (existsSync(path))
        throw new ValueError(
          `${path} exists already, and was not replaced.`,
          'Open it, or choose another name.',
        )
      context.open(path, 'create')
      return null
    },
  },
  openProject: {
    request: z.strictObject({ recent: z.string().optional() }),
    async answer({ recent }, context) {
      if (recent !== undefined && !context.settings.values.recent.includes(recent))
        throw new ValueError('That is not one of the recent projects.', 'Choose one from the list.')
      const path = recent ?? (await context.dialogs.chooseProject())
      if (path !== undefined) context.open(path, 'open')
      return null
    },
  },
  chooseFiles: {
    request: nothing,
    answer: async (_, { dialogs }) => Promise.all((await dialogs.chooseFiles()).map(readChosen)),
  },
  saveFile: {
    request: namedBytes,
    answer: ({ fileName, bytes }, context) =>
      context.deliver({ fileName: fileName.replace(NOT_IN_NAMES, '_'), bytes }),
  },
} satisfies Partial<Handlers>
