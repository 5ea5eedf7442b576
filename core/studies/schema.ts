import { z } from 'zod'
import { tableKeys } from '../case/tables/table-schema.ts'
import { describe, type Field } from '../models/schema/field.ts'
import { count, leaf, named, text } from '../models/schema/values.ts'

/** Any value that could stand in a case, as `--set` would take it. */
const anyValue = leaf({ type: 'text' }, (written) =>
  typeof written === 'string' ? written : JSON.stringify(written),
)
const settings = named(anyValue)

const measured = z.strictObject({
  ...tableKeys,
  match: named(text).describe('For each series of the run, the column that measures it.'),
  time: text.optional().describe('The column of times or dates; the only such column if left out.'),
  against: text
    .optional()
    .describe('Instead of time: the column along the x axis of a plot, such as suction or leach ratio.'),
  units: named(text).optional().describe('For each column whose header does not give its unit.'),
  where: named(text)
    .optional()
    .describe('Takes only the rows in which each of these columns has the given value.'),
  as: z
    .enum(['cumulative-share'])
    .optional()
    .describe('Turns a rate in any unit into the share of its total that has passed.'),
  set: settings
    .optional()
    .describe(
      'How this experiment differs from the case, as values by their path. A fit runs each experiment.',
    ),
})

const path = text.describe(
  'Of a number in the case, such as ore.porosity, schedule[1].irrigation or parameters.k.',
)
const [from, to] = [text.describe('The low value, with its unit.'), text.describe('The high value.')]
const scale = z
  .enum(['linear', 'logarithmic'])
  .default('linear')
  .describe('How values are spaced between the two.')
const list = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z
    .array(z.strictObject({ path, ...shape }))
    .min(1)
    .max(30)
    .describe('The inputs that change.')

const results = z
  .array(text)
  .min(1)
  .optional()
  .describe('Figures to compare, or series for their last value; the first few figures if left out.')
const series = z.array(text).optional().describe('Series to draw for all members; the first if left out.')
const seed = count.prefault(1).describe('The same seed draws the same members.')
const members = count.describe('How many runs.')
const kind = <Name extends string>(name: Name) => z.literal(name)

const study = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: kind('sweep'),
    vary: list({ from, to, steps: count.prefault(5).describe('How many values, ends included.'), scale }),
    ...{ results, series },
  }),
  z.strictObject({
    kind: kind('latin-hypercube'),
    vary: list({ from, to, scale }),
    members,
    seed,
    results,
    series,
  }),
  z.strictObject({ kind: kind('tornado'), vary: list({ from, to }), results }),
  z.strictObject({
    kind: kind('monte-carlo'),
    vary: list({
      ...{ from, to },
      distribution: z
        .enum(['uniform', 'log-uniform', 'triangular', 'normal', 'log-normal'])
        .default('uniform')
        .describe(
          "A triangular one peaks at the case's own value. For the last two, from and to are P10 and P90.",
        ),
    }),
    ...{ members, seed, results, series },
  }),
  z.strictObject({
    kind: kind('search'),
    vary: list({ from, to, scale }),
    maximise: text.optional().describe('The result to make greatest. Give this or minimise.'),
    minimise: text.optional().describe('The result to make least.'),
    atMost: named(text).optional().describe('Limits on other results, with their units.'),
    atLeast: named(text).optional().describe('Limits likewise.'),
    members: count.prefault(150).describe('The most runs to spend.'),
    seed,
  }),
  z.strictObject({ kind: kind('fit'), vary: list({ from: from.optional(), to: to.optional() }) }),
  z.strictObject({
    kind: kind('variants'),
    variants: named(settings).describe('Named variations of the case, each as values by their path.'),
    ...{ results, series },
  }),
  z.strictObject({
    kind: kind('methods'),
    methods: z.array(text).min(1).optional().describe('All that can take the case, if left out.'),
    ...{ results, series },
  }),
])

/** What a case of any model may add. */
export const studyKeys = z.strictObject({
  measured: z.array(measured).optional().describe('Measurements, drawn over the run and used by a fit.'),
  study: study.optional().describe('Runs the case many times over, and reports on them as one.'),
})

export type StudyKeys = z.output<typeof studyKeys>
export type StudyInput = NonNullable<StudyKeys['study']>
export type StudyOf<Kind extends StudyInput['kind']> = Extract<StudyInput, { kind: Kind }>
export type MeasuredInput = z.output<typeof measured>

/** A model's form with those keys. */
export function withStudyFields(form: Field): Field {
  const more = describe(studyKeys)
  return form.type === 'group' && more.type === 'group'
    ? { ...form, fields: { ...form.fields, ...more.fields } }
    : form
}

export const asSettings = (values: Record<string, string> = {}): string[] =>
  Object.entries(values).map(([key, value]) => `${key}=${value}`)
