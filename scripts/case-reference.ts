import { displayUnit, inWords, type Kind } from '../core/formula/kinds.ts'
import { MODELS } from '../core/models/catalogue.ts'
import { describe, type Field } from '../core/models/schema/field.ts'
import { studyKeys } from '../core/studies/schema.ts'

const code = (text: string | number) => `\`${text}\``

function kindInWords(kind: Kind): string {
  const unit = kind === 'share' ? '' : displayUnit(kind, 'metric')
  return unit ? `${inWords(kind)} (${unit})` : inWords(kind)
}

function valueOf(field: Field): string {
  switch (field.type) {
    case 'quantity':
      return [field.kind, ...(field.otherKinds ?? [])].map(kindInWords).join(' or ')
    case 'property':
      return `${kindInWords(field.kind)}; formula of ${field.variables.map(code).join(' ')}${field.takesFile ? '; file' : ''}`
    case 'count':
      return 'whole number'
    case 'text':
      return 'text'
    case 'choice':
      return field.options.map(code).join(', ')
    case 'list':
      return `list of ${field.length === undefined ? '' : `${field.length}: `}${valueOf(field.item)}`
    case 'map':
      return `by name: ${valueOf(field.value)}`
    case 'either':
      return field.options.map(valueOf).join(', or ')
    default:
      return 'keys'
  }
}

function innerRows(field: Field, path: string): string[] {
  switch (field.type) {
    case 'group':
      return Object.entries({ ...field.fields, ...(field.others && { NAME: field.others }) }).flatMap(
        ([key, inner]) => rows(inner, path ? `${path}.${key}` : key),
      )
    case 'variants':
      return Object.entries(field.options).flatMap(([name, option]) =>
        innerRows(option, path).map((row) => row.replace(' |', ` (${name}) |`)),
      )
    case 'either':
      return field.options.flatMap((option) => innerRows(option, path))
    case 'list':
      return innerRows(field.item, `${path}[]`)
    case 'map':
      return innerRows(field.value, `${path}.NAME`)
    default:
      return []
  }
}

function rows(field: Field, path: string): string[] {
  const given =
    typeof field.default === 'string' || typeof field.default === 'number' ? code(field.default) : undefined
  const typical = 'typical' in field && field.typical ? ` Typically ${field.typical.join(' to ')}.` : ''
  const cells = [
    code(path),
    valueOf(field),
    given ?? (field.optional ? 'optional' : 'required'),
    `${field.help ?? ''}${typical}`,
  ]
  return [`| ${cells.join(' | ')} |`, ...innerRows(field, path)]
}

/** The text of docs/case-reference.md. */
export function caseReference(): string {
  const parts = [
    ...[...MODELS].map(([name, { label, schema }]) => [`${label}: \`model: ${name}\``, schema] as const),
    ['Measurements and studies, in any model', studyKeys] as const,
  ]
  const sections = parts.flatMap(([title, schema]) => [
    `## ${title}`,
    ['| Key | Value | Default | Meaning |', '|---|---|---|---|', ...innerRows(describe(schema), '')].join(
      '\n',
    ),
  ])
  const opening =
    'Every key of every model, written from the schemas by `npm run docs`. `[]` stands for an entry of a list and ' +
    '`NAME` for a name that you choose. Any unit of the right kind serves; see [Case files](case-files.md).'
  return `${['# Case reference', opening, ...sections].join('\n\n')}\n`
}
