import { z } from 'zod'
import { ValueError } from '../../../core/formula/value-error.ts'
import { carryInto } from '../../../core/studies/carry.ts'
import { byId, fileName, id, nothing, type Handlers } from './handler.ts'

export const studyHandlers = {
  previewTable: {
    request: byId.extend({ fileName, sheet: fileName.optional() }),
    answer({ id, fileName, sheet }, { project, checker }) {
      const file = project.cases.files(id).find(({ name }) => name === fileName)
      if (!file) throw new ValueError(`The file "${fileName}" is not with the case.`, 'Choose it again.')
      return checker.do('table', { file, sheet })
    },
  },
  carryValues: {
    request: z.strictObject({ run: id, caseId: id }),
    answer({ run, caseId }, { project }) {
      const settings = project.runs.state(run).outcome?.settings
      if (!settings)
        throw new ValueError('That run found no values.', 'Choose a fit or a search that finished.')
      const { text, leftOut } = carryInto(project.cases.get(caseId).text, settings)
      return {
        id: project.cases.create({ text, files: project.cases.files(caseId) }),
        made: settings
          .filter((one) => !leftOut.includes(one.split('=')[0]))
          .map((one) => one.replace('=', ' is ')),
        dropped: leftOut.map((path) => `${path}, which the case does not have`),
      }
    },
  },
  listVerifications: {
    request: nothing,
    answer: async (_, { checker, verified }) =>
      (await checker.do('verifications', null)).map((one) => ({ ...one, result: verified.get(one.name) })),
  },
  verify: {
    request: z.strictObject({ name: fileName, depth: z.enum(['coarse', 'full']) }),
    async answer(task, context) {
      const result = await context.aside('verification', task)
      context.verified.set(task.name, result)
      return result
    },
  },
  stopVerifying: {
    request: nothing,
    answer(_, { workers }) {
      for (const [worker, job] of workers) if (job === 'verification') worker.close()
      return null
    },
  },
  exportVerifications: {
    request: nothing,
    async answer(_, context) {
      if (context.verified.size === 0)
        throw new ValueError('Nothing has been verified yet.', 'Run a case first.')
      return context.deliver({
        fileName: 'Porefront verification.pdf',
        bytes: await context.aside('verificationPdf', [...context.verified.values()]),
      })
    },
  },
} satisfies Partial<Handlers>
