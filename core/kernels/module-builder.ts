import { MAX_PAGES, type Arena } from './arena.ts'
import { local, unsigned, type Code, type Local } from './instructions.ts'
import { compiledModule } from './module-cache.ts'
import type { Job } from './team.ts'

const VALUE_TYPES = { i32: 0x7f, f64: 0x7c, pair: 0x7b }
export type ValueType = keyof typeof VALUE_TYPES

export type NewLocal = (type: ValueType) => Local
export type Routine = (...args: number[]) => number

export const integers = (count: number, newLocal: NewLocal) =>
  Array.from({ length: count }, () => newLocal('i32'))

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code)
  else for (const part of code) flatten(part, bytes)
  return bytes
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items]
const sized = (code: Code): Code => list(flatten(code))
const text = (name: string): Code => list([...new TextEncoder().encode(name)])
const typeList = (types: readonly ValueType[]): Code => list(types.map((type) => VALUE_TYPES[type]))

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 }
const SHARED_MEMORY: Code = [0x02, 0x03, 1, unsigned(MAX_PAGES)]

/** Writes the bytes of a WebAssembly module whose functions all work on one arena. */
export class ModuleBuilder {
  private readonly functions: { name: string; type: Code; body: Code }[] = []

  /** Adds a function and returns its index. The name is ours, never a user's; profilers show it. */
  define(
    name: string,
    parameters: readonly ValueType[],
    results: readonly ValueType[],
    write: (parameters: Local[], newLocal: NewLocal) => Code,
  ): number {
    const locals: ValueType[] = []
    const code = write(
      parameters.map((_, index) => local(index)),
      (type) => local(parameters.length + locals.push(type) - 1),
    )
    const body = sized([list(locals.map((type) => [1, VALUE_TYPES[type]])), code, 0x0b])
    return this.functions.push({ name, type: [0x60, typeList(parameters), typeList(results)], body }) - 1
  }

  /** The module's functions, by index. */
  instantiate(arena: Arena): Routine[] {
    return this.compile(arena).routines
  }

  /** The same, and also as jobs for the arena's team. A function that is run as a job takes its part first. */
  share(arena: Arena): { routines: Routine[]; jobs: Job[] } {
    const { module, routines } = this.compile(arena)
    return { routines, jobs: arena.team.enlist(module, arena.memory, routines) }
  }

  private compile(arena: Arena) {
    const each = (item: (entry: (typeof this.functions)[number], index: number) => Code) =>
      list(this.functions.map(item))
    const bytes = flatten([
      HEADER,
      [SECTION.types, sized(each(({ type }) => type))],
      [SECTION.imports, sized(list([[text('arena'), text('memory'), SHARED_MEMORY]]))],
      [SECTION.functions, sized(each((_, index) => unsigned(index)))],
      [SECTION.exports, sized(each((_, index) => [text(String(index)), 0x00, unsigned(index)]))],
      [SECTION.code, sized(each(({ body }) => body))],
      [0, sized([text('name'), 1, sized(each(({ name }, index) => [unsigned(index), text(name)]))])],
    ])
    const module = compiledModule(Uint8Array.from(bytes))
    const { exports } = new WebAssembly.Instance(module, { arena: { memory: arena.memory } })
    return { module, routines: this.functions.map((_, index) => exports[index] as Routine) }
  }
}
