import { isCollection, isNode, parseDocument, stringify, visit } from 'yaml'
import { ValueError } from '../formula/value-error.ts'
import { formatPath, type Path } from '../models/schema/input-error.ts'
import { isMapping } from '../models/schema/field.ts'
import { valueAt } from '../models/schema/value-at.ts'
import { CaseText, MAX_NESTING, tidied } from './case-text.ts'

/** A `PATH=VALUE` that replaces one value of a case. */
export interface Setting {
  readonly path: Path
  readonly value: unknown
}

/** Reads `schedule[1].for` or `schedule.1.for` against the case, in which list positions count from one. */
function readPath(text: string, written: unknown): Path {
  const path: (string | number)[] = []
  let part = written
  for (const key of text.replace(/\[(\d+)\]/g, '.$1').split('.')) {
    if (key === '' || path.length > MAX_NESTING || key === '__proto__') {
      throw new ValueError(`"${text}" is not a path.`, 'Write keys joined by points, as in ore.porosity.')
    }
    if (Array.isArray(part)) {
      const position = Number(key)
      if (!Number.isInteger(position) || position < 1 || position > part.length) {
        throw new ValueError(
          `${formatPath(path)} has no entry "${key}".`,
          `Give a position from 1 to ${part.length}, as in ${formatPath([...path, 0])}.`,
        )
      }
      path.push(position - 1)
      part = part[position - 1] as unknown
    } else if (isMapping(part) || part === undefined) {
      path.push(key)
      part = part && Object.hasOwn(part, key) ? part[key] : undefined
    } else {
      throw new ValueError(
        `${formatPath(path)} is a single value, with no "${key}" in it.`,
        'Set it as a whole.',
      )
    }
  }
  return path
}

export function readSetting(text: string, written: unknown): Setting {
  const [, path, value] = /^([^=]*)=(.*)$/s.exec(text) ?? []
  if (!text.includes('='))
    throw new ValueError('It has no "=".', 'Write PATH=VALUE, as in ore.porosity=0.35.')
  const { values, problems } = new CaseText(value)
  if (problems.length > 0)
    throw new ValueError(
      `"${value.slice(0, 200)}" is not a valid value. ${problems[0].cause}`,
      'Write it as it would stand in the case.',
    )
  return { path: readPath(path.trim(), written), value: values }
}

/** A copy with the setting made. Values that YAML aliases share are changed in the one place only. */
export function withSetting(written: unknown, { path, value }: Setting): unknown {
  if (path.length === 0) return value
  const [key, ...rest] = path
  const inner = (part: unknown) => withSetting(part, { path: rest, value })
  if (Array.isArray(written)) return written.with(key as number, inner(written[key as number]))
  const mapping = isMapping(written) ? written : {}
  return { ...mapping, [key]: inner(Object.hasOwn(mapping, key) ? mapping[key] : undefined) }
}

/** A text that reads to the valid case with its valid settings. Comments stay, unless a setting replaces an anchor. */
export function textWithSettings(text: string, settings: readonly string[]): string {
  if (settings.length === 0) return text
  const document = parseDocument(tidied(text), { stringKeys: true, merge: true })
  let written: unknown = document.toJS()
  const lostAnchors: string[] = []
  for (const line of settings) {
    const setting = readSetting(line, written)
    const { path } = setting
    written = withSetting(written, setting)
    // Write out in full the first part on the way that is absent or that an alias shares.
    const isOwn = (node: unknown) => isCollection(node) && !node.anchor
    const depth = path.findIndex(
      (_, at) => at === path.length - 1 || !isOwn(document.getIn(path.slice(0, at + 1), true)),
    )
    const place = path.slice(0, depth + 1)
    const old = document.getIn(place, true)
    if (isNode(old))
      visit(old, {
        Value(_, { anchor }) {
          if (anchor) lostAnchors.push(anchor)
        },
      })
    const value = valueAt(written, place)
    document.setIn(
      place,
      typeof value === 'object'
        ? document.createNode(value, { flow: true, aliasDuplicateObjects: false })
        : value,
    )
  }
  return lostAnchors.length > 0
    ? stringify(written, { aliasDuplicateObjects: false, lineWidth: 0 })
    : document.toString({ lineWidth: 0 })
}
