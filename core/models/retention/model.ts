import { z } from 'zod'
import { evaluate } from '../../formula/evaluate.ts'
import { constant } from '../../formula/expression.ts'
import { oreCurves } from '../heap/ore-curves.ts'
import { retention as retentionSchema } from '../heap/ore-schema.ts'
import { specimenLayout } from '../layout.ts'
import type { Model } from '../model.ts'
import { heading } from '../schema/common.ts'
import { InputError } from '../schema/input-error.ts'
import { POSITIVE } from '../schema/reading.ts'
import { quantity } from '../schema/values.ts'
import type { Curve, Figure } from '../simulation.ts'

/** Suctions [m] from none, and then evenly in their logarithm from 0.1 mm to oven-dry. */
const SUCTIONS = [0, ...Array.from({ length: 1801 }, (_, at) => 10 ** (at / 200 - 4))]
/** m; about a third of a bar, and fifteen bar. */
const USUAL_SUCTIONS = { fieldCapacity: 3.4, wilting: 153 }

const schema = z.strictObject({
  ...heading('retention'),
  ore: z
    .strictObject({
      porosity: quantity('share', { above: 0, below: 1 }, ['0.15', '0.6']).describe(
        'The water content at saturation.',
      ),
      hydraulicConductivity: quantity('speed', POSITIVE)
        .optional()
        .describe('Saturated. It adds a curve of conductivity.'),
      retention: retentionSchema.describe('As in a heap, so that fitted values carry over.'),
    })
    .describe('The sample.'),
  solution: z
    .strictObject({
      density: quantity('density', POSITIVE).prefault('1000 kg/m3').describe('Turns heads into pressures.'),
    })
    .prefault({})
    .describe('The liquid of the test.'),
})

/** A drying curve as a laboratory measures it, to fit before a heap is run. */
export const retention: Model<z.output<typeof schema>> = {
  label: 'Retention test',
  schema,
  prepare(input, scope) {
    if (input.gravity === 0)
      throw new InputError(['gravity'], 'A head of suction needs gravity.', 'Give a value above zero.')
    const { porosity, hydraulicConductivity } = input.ore
    const { retention: law, residual } = oreCurves(input.ore.retention, 'Ore', input, scope)
    const saturation = (head: number) => law.saturationAt(head * input.solution.density * input.gravity)
    const content = (head: number) => porosity * (residual + (1 - residual) * saturation(head))
    const curve = (name: string, y: Curve['y'], value: (head: number) => number): Curve => ({
      title: y.label,
      x: { label: 'Suction head', kind: 'length', logarithmic: true },
      y,
      lines: [{ label: 'Model', name, points: SUCTIONS.map((head) => [head, value(head)] as const) }],
    })
    const conductivity = (head: number) =>
      (hydraulicConductivity ?? 0) * evaluate(law.liquidPermeability(constant(saturation(head))))
    const plots = () => [
      curve('waterContent', { label: 'Water content', kind: 'share' }, content),
      ...(hydraulicConductivity
        ? [
            curve(
              'conductivity',
              { label: 'Hydraulic conductivity', kind: 'speed', logarithmic: true },
              conductivity,
            ),
          ]
        : []),
    ]
    const figures: Figure[] = [
      {
        name: 'fieldCapacity',
        label: 'Water content at 3.4 m of suction',
        kind: 'share',
        value: content(USUAL_SUCTIONS.fieldCapacity),
      },
      {
        name: 'wiltingPoint',
        label: 'Water content at 153 m',
        kind: 'share',
        value: content(USUAL_SUCTIONS.wilting),
      },
    ]
    return {
      layout: specimenLayout(input, []),
      curves: plots,
      *run() {
        yield { type: 'frame', frame: { time: 0, series: [], fields: [] } }
        const work = { time: 0, steps: 0, cuts: 0, newtonIterations: 0, linearIterations: 0 }
        yield {
          type: 'end',
          outcome: { status: 'finished', ...work, warnings: [], balances: [], figures, plots: plots() },
        }
      },
    }
  },
}
