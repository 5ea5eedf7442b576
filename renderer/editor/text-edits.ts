import { isCollection, isMap, isNode, isScalar, isSeq, parseDocument, visit, type Document } from 'yaml'
import { CaseText } from '../../core/case/case-text.ts'
import { ValueError } from '../../core/formula/value-error.ts'
import { isMapping } from '../../core/models/schema/field.ts'
import { formatPath, type Path } from '../../core/models/schema/input-error.ts'
import { valueAt } from '../../core/models/schema/value-at.ts'

/** A copy with `value` at `path`. The parts on the way are made if need be, and a list may grow by one. */
function assigned(values: unknown, path: Path, value: unknown): unknown {
  if (path.length === 0) return value
  const [key, ...rest] = path
  const inner = assigned(valueAt(values, [key]), rest, value)
  if (typeof key === 'number')
    return (Array.isArray(values) ? (values as unknown[]) : []).toSpliced(key, 1, inner)
  return { ...(isMapping(values) ? values : {}), [key]: inner }
}

const parse = (text: string): Document => parseDocument(text, { stringKeys: true, merge: true })
const sorted = (_: string, part: unknown) =>
  isMapping(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part
const readsAs = (text: string, values: unknown) =>
  JSON.stringify(new CaseText(text).values, sorted) === JSON.stringify(values, sorted)

/** Writing a document out evens its spacing. This gives the lines that say the same their old look back. */
function withOldLook(text: string, old: string): string {
  const gist = (line: string) => line.replace(/(?<=\S)\s+/g, '')
  const looks = new Map(old.split('\n').map((line) => [gist(line), line]))
  return text.replace(/^.*$/gm, (line) => looks.get(gist(line)) ?? line)
}

/** Without aliases, so that a change falls in one place only. */
function writtenOut(text: string): Document {
  const document = parse(text)
  visit(document, {
    Alias(_, alias) {
      const copy = document.createNode(alias.toJS(document), { flow: true, aliasDuplicateObjects: false })
      return Object.assign(copy, { comment: alias.comment, commentBefore: alias.commentBefore })
    },
  })
  return document
}

/** The first way of making `change` that reads back as exactly `wanted` at `path`, and as before elsewhere. */
function rewrite(
  text: string,
  path: Path,
  wanted: unknown,
  change: (document: Document) => void,
  tries: string[] = [],
): string {
  const values = assigned(new CaseText(text).values, path, wanted)
  const spliced = tries.find((candidate) => readsAs(candidate, values))
  if (spliced !== undefined) return spliced
  for (const read of [parse, writtenOut]) {
    const document = read(text)
    let changed: string
    try {
      change(document)
      changed = document.toString({ lineWidth: 0 })
    } catch {
      // An alias lost its anchor; the next way has none.
      continue
    }
    const found = [withOldLook(changed, text), changed].find((candidate) => readsAs(candidate, values))
    if (found !== undefined) return found
  }
  throw new ValueError(
    `The form cannot change ${formatPath(path) || 'the case'} as it is written.`,
    'Change it in the YAML view.',
  )
}

export function withValue(text: string, path: Path, value: unknown): string {
  const old = parse(text).getIn(path, true)
  const range = isScalar(old) && typeof value !== 'object' ? old.range : undefined
  const spellings = [typeof value === 'string' ? value : '', JSON.stringify(value)].filter(Boolean)
  const spliced = range
    ? spellings.map((spelling) => text.slice(0, range[0]) + spelling + text.slice(range[1]))
    : []
  const change = (document: Document) => {
    // The first part on the way that is not there to be written into is written as a whole.
    const depth = path.findIndex(
      (_, at) => at === path.length - 1 || !isCollection(document.getIn(path.slice(0, at + 1), true)),
    )
    const place = path.slice(0, depth + 1)
    const whole = valueAt(assigned(document.toJS(), path, value), place)
    const node = document.createNode(whole, {
      flow: place.length > 1,
      aliasDuplicateObjects: false,
    })
    const replaced = document.getIn(place, true)
    if (isNode(replaced))
      Object.assign(node, { comment: replaced.comment, commentBefore: replaced.commentBefore })
    // A part of the case that was empty, and so written {}, would otherwise grow into one long line.
    const section = document.get(place[0], true)
    if (isCollection(section) && section.items.length === 0) section.flow = false
    document.setIn(place, node)
  }
  return rewrite(text, path, value, change, spliced)
}

export function without(text: string, path: Path): string {
  const [parentPath, key] = [path.slice(0, -1), path[path.length - 1]]
  const parent = valueAt(new CaseText(text).values, parentPath)
  if (valueAt(parent, [key]) === undefined) return text
  const wanted = Array.isArray(parent)
    ? parent.toSpliced(key as number, 1)
    : Object.fromEntries(Object.entries(parent as object).filter(([name]) => name !== key))
  return rewrite(text, parentPath, wanted, (document) => {
    const holder = document.getIn(parentPath, true)
    const pair = isMap(holder)
      ? holder.items.find((item) => isScalar(item.key) && item.key.value === key)
      : undefined
    document.deleteIn(path)
    // Clearing a box must not take the remarks with it.
    const remarks = [
      isNode(pair?.key) && pair.key.commentBefore,
      isScalar(pair?.value) && pair.value.comment,
    ].filter(Boolean)
    if (isMap(holder) && remarks.length > 0)
      holder.comment = [holder.comment, ...remarks].filter(Boolean).join('\n')
  })
}

export function withKeyRenamed(text: string, path: Path, from: string, to: string): string {
  const entries = Object.entries(valueAt(new CaseText(text).values, path) as Record<string, unknown>)
  if (entries.some(([name]) => name === to))
    throw new ValueError(`The name "${to}" is taken.`, 'Choose another.')
  const wanted = Object.fromEntries(entries.map(([name, value]) => [name === from ? to : name, value]))
  return rewrite(text, path, wanted, (document) => {
    const mapping = document.getIn(path, true)
    for (const { key } of isMap(mapping) ? mapping.items : [])
      if (isScalar(key) && key.value === from) key.value = to
  })
}

/** Swaps an entry of a list with the one before it. */
export function withEntryRaised(text: string, path: Path, at: number): string {
  const raised = <T>(list: T[]) => list.toSpliced(at - 1, 2, list[at], list[at - 1])
  return rewrite(text, path, raised(valueAt(new CaseText(text).values, path) as unknown[]), (document) => {
    const list = document.getIn(path, true)
    if (isSeq(list)) list.items = raised(list.items)
  })
}
