import { z } from 'zod'
import { MAX_CASE_CHARACTERS } from '../../../core/case/case-text.ts'
import { ValueError } from '../../../core/formula/value-error.ts'
import { MODELS } from '../../../core/models/catalogue.ts'
import { CASE_FORMAT } from '../../../core/models/schema/common.ts'
import { decodeText } from '../../formats/text-file.ts'
import type { CaseInput, CaseSource, DataFile, NamedBytes } from '../api.ts'
import type { Context } from '../context.ts'
import { readExample } from '../examples.ts'
import { byId, fileName, id, namedBytes, nothing, position, type Handlers } from './handler.ts'

const FIRST_PROJECT = 'My project'
/** Longer than a case may be, so that one that is too long is saved, and told so by its check. */
const text = z.string().max(10 * MAX_CASE_CHARACTERS)

function asText({ fileName: name, bytes }: NamedBytes): DataFile {
  const decoded = decodeText(bytes)
  if (decoded.includes('\0')) throw new ValueError(`${name} is not a text file.`, 'Save it as plain text.')
  return { name, text: decoded }
}

function imported(chosen: readonly NamedBytes[]): CaseInput {
  const files = chosen.map(asText)
  const cases = files.filter(({ name }) => /\.ya?ml$/i.test(name))
  if (cases.length !== 1) {
    throw new ValueError(
      `${cases.length} of the chosen files are cases.`,
      'Choose one .yaml file, together with any data files that it names.',
    )
  }
  if (cases[0].text.length > MAX_CASE_CHARACTERS)
    throw new ValueError(`${cases[0].name} is too long to be a case.`, 'Keep bulk data in files beside it.')
  return { text: cases[0].text, files: files.filter((file) => file !== cases[0]) }
}

function inputFrom(source: CaseSource, context: Context): CaseInput {
  if ('example' in source) return readExample(context.host.examplesFolder, source.example)
  if ('run' in source) return context.project.runs.caseInput(source.run)
  if ('files' in source) return imported(source.files)
  if ('copyOf' in source) return { text: source.text, files: context.project.cases.files(source.copyOf) }
  return { text: `porefront: ${CASE_FORMAT}\nmodel: ${source.model}\ntitle: New case\n`, files: [] }
}

export const caseHandlers = {
  listCases: { request: nothing, answer: (_, { current }) => current?.project.cases.list() ?? [] },
  createCase: {
    request: z.union([
      z.strictObject({ example: fileName }),
      z.strictObject({ run: id }),
      z.strictObject({ model: z.enum([...MODELS.keys()]) }),
      z.strictObject({ copyOf: id, text }),
      z.strictObject({ files: z.array(namedBytes).max(100) }),
    ]),
    answer(source, context) {
      const input = inputFrom(source, context)
      // A newcomer's first click should open a case, not ask where to keep it.
      if (!context.current) context.open(context.placeForProject(FIRST_PROJECT), 'create')
      return context.project.cases.create(input)
    },
  },
  readCase: { request: byId, answer: ({ id }, { project }) => project.cases.get(id) },
  saveCase: {
    request: z.strictObject({ id, text, revision: position }),
    answer: ({ id, text, revision }, { project }) => project.cases.save(id, text, revision),
  },
  deleteCase: {
    request: byId,
    answer({ id }, { project, emit }) {
      project.cases.delete(id)
      emit({ type: 'runs' })
      return null
    },
  },
  checkCase: {
    request: z.strictObject({ id, text }),
    answer: ({ id, text }, { project, checker }) =>
      checker.do('check', { text, files: project.cases.files(id) }),
  },
  attachFile: {
    request: namedBytes.extend({ id }),
    answer({ id, ...file }, { project }) {
      project.cases.attach(id, asText(file))
      return project.cases.get(id).files
    },
  },
  detachFile: {
    request: z.strictObject({ id, fileName }),
    answer({ id, fileName }, { project }) {
      project.cases.detach(id, fileName)
      return project.cases.get(id).files
    },
  },
} satisfies Partial<Handlers>
