import { z } from 'zod'
import { ValueError } from '../../../core/formula/value-error.ts'
import { id, position, type Handlers } from './handler.ts'

const point = z.tuple([z.number(), z.number(), z.number()])

export const fineScaleHandlers = {
  readDetail: {
    request: z.strictObject({ id, frame: position, window: z.strictObject({ low: point, high: point }) }),
    answer({ id, frame, window }, { project, checker }) {
      const fields = project.runs
        .input(id)
        .layout.fields.map((_, field) => project.frames.field(id, frame, field))
      const [{ time, series }] = project.frames.rows(id, frame)
      return checker.do('detail', {
        input: project.runs.caseInput(id),
        frame: { time, series, fields },
        window,
      })
    },
  },
  applyCell: {
    request: z.strictObject({ run: id, caseId: id }),
    async answer({ run, caseId }, context) {
      const { project } = context
      const [{ outcome, number }, { layout, caseText }] = [project.runs.state(run), project.runs.input(run)]
      if (outcome?.status !== 'finished')
        throw new ValueError('The run has not finished.', 'Choose one that has.')
      const fields = layout.fields.map(
        ({ name }, field) => [name, project.frames.field(run, 0, field)] as const,
      )
      const target = { text: project.cases.get(caseId).text, files: project.cases.files(caseId) }
      const cell = { text: caseText, figures: outcome.figures, fields }
      const { text, file, made, dropped } = await context.checker.do('applyCell', {
        cell,
        target,
        fileName: `blocks-of-run-${number}.grdecl`,
      })
      if (context.project !== project) throw new ValueError('Another project was opened.', 'Try again.')
      const files = [...target.files.filter(({ name }) => name !== file?.name), ...(file ? [file] : [])]
      return { id: project.cases.create({ text, files }), made, dropped }
    },
  },
} satisfies Partial<Handlers>
