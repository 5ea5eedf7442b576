import { productOf } from '../../maths/sums.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import { layoutOf } from '../layout.ts'
import type { Model } from '../model.ts'
import type { RunEvent } from '../simulation.ts'
import { averaging } from './averaging.ts'
import { blocks } from './blocks.ts'
import { readCellCase } from './cell-case.ts'
import { latticeView } from './lattice-view.ts'
import type { Job, Results } from './results.ts'
import { unitCellSchema, type UnitCellInput } from './schema.ts'

function* run(job: Job): Generator<RunEvent, void> {
  let results: Results = { fields: new Map(), figures: [], balances: [], warnings: [] }
  let failure: string | undefined
  try {
    results = job.run()
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error
    failure = `The cell could not be solved. ${error.message}`
  }
  const { fields, ...outcome } = results
  const values = job.fields.map(
    ({ name }) => fields.get(name) ?? new Float64Array(productOf(job.counts)).fill(NaN),
  )
  yield { type: 'frame', frame: { time: 0, series: [], fields: values } }
  yield {
    type: 'end',
    outcome: {
      ...outcome,
      status: failure ? 'failed' : 'finished',
      failure,
      time: 0,
      steps: 0,
      cuts: 0,
      newtonIterations: 0,
      linearIterations: 0,
    },
  }
}

export const unitCell: Model<UnitCellInput> = {
  label: 'Effective properties',
  schema: unitCellSchema,
  prepare(input, scope) {
    const cellCase = readCellCase(input, scope)
    const job = input.coarsen ? blocks(cellCase, input.coarsen) : averaging(cellCase)
    const mesh = latticeView({ size: cellCase.period, counts: job.counts })
    return {
      layout: layoutOf(input, { cells: productOf(job.counts), mesh, series: [], fields: job.fields }),
      curves: () => [],
      run: () => run(job),
    }
  },
}
