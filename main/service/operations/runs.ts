import { z } from 'zod'
import { textWithSettings } from '../../../core/case/settings.ts'
import { UNIT_SYSTEMS } from '../../../core/formula/kinds.ts'
import { ValueError } from '../../../core/formula/value-error.ts'
import { originOf } from '../../store/checkpoints.ts'
import type { ExportFormat } from '../api.ts'
import { byId, id, nothing, position, type Handlers } from './handler.ts'

/** Listed again, since the exports are too heavy to load here; the type keeps the two lists equal. */
const FORMATS: { [Format in ExportFormat]: Format } = {
  pdf: 'pdf',
  xlsx: 'xlsx',
  csv: 'csv',
  vtu: 'vtu',
  png: 'png',
}

export const runHandlers = {
  startRun: {
    request: z.strictObject({
      caseId: id,
      revision: position,
      from: id.optional(),
      comparesMethods: z.boolean().optional(),
    }),
    async answer({ caseId, revision, from, comparesMethods }, context) {
      const { project, queue } = context.opened
      const stored = project.cases.requireRevision(caseId, revision)
      const text = comparesMethods ? textWithSettings(stored.text, ['study={ kind: methods }']) : stored.text
      const files = project.cases.files(caseId)
      const origin = from === undefined ? undefined : originOf(project.file, project.runs.summary(from))
      const { problems, preview, filesNamed } = await context.checker.do('check', {
        text,
        files,
        resume: origin?.checkpoint,
      })
      if (!preview) throw new ValueError(`Line ${problems[0].line}: ${problems[0].cause}`, problems[0].mend)
      if (context.project !== project)
        throw new ValueError('Another project was opened.', 'Start the run again.')
      const input = { text, files: files.filter(({ name }) => filesNamed.includes(name)) }
      return queue.add({ input, caseId, layout: preview.layout, warnings: preview.warnings, origin })
    },
  },
  cancelRun: {
    request: byId,
    answer({ id }, { opened }) {
      opened.queue.cancel(id)
      return null
    },
  },
  listRuns: {
    request: z
      .strictObject({ search: z.string().max(500), caseId: id, before: position, limit: position })
      .partial(),
    answer: (query, { current }) => current?.project.runs.list(query) ?? [],
  },
  listActiveRuns: { request: nothing, answer: (_, { current }) => current?.project.runs.active() ?? [] },
  readRunInput: { request: byId, answer: ({ id }, { project }) => project.runs.input(id) },
  readRun: {
    request: z.strictObject({ id, from: position }),
    answer: ({ id, from }, { project }) =>
      project.file.read(() => ({ state: project.runs.state(id), rows: project.frames.rows(id, from) })),
  },
  readField: {
    request: z.strictObject({ id, frame: position, field: position }),
    answer: ({ id, frame, field }, { project }) => project.frames.field(id, frame, field),
  },
  readCellHistory: {
    request: z.strictObject({ id, field: position, cell: position.max(2 ** 27), from: position }),
    answer: ({ id, field, cell, from }, { project }) => project.frames.history(id, field, cell, from),
  },
  annotateRun: {
    request: z.strictObject({
      id,
      name: z.string().trim().min(1).max(200).optional(),
      notes: z.string().max(20_000).optional(),
    }),
    answer({ id, ...changes }, { project, emit }) {
      project.runs.annotate(id, changes)
      emit({ type: 'runs' })
      return null
    },
  },
  deleteRun: {
    request: byId,
    answer({ id }, { project, emit }) {
      project.runs.delete(id)
      emit({ type: 'runs' })
      return null
    },
  },
  exportRun: {
    request: z.strictObject({ id, format: z.enum(FORMATS), units: z.enum(UNIT_SYSTEMS) }),
    async answer({ id, format, units }, context) {
      const task = { project: context.project.file.path, run: id, format, units }
      return context.deliver(await context.aside('export', task))
    },
  },
} satisfies Partial<Handlers>
