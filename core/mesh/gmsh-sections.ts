import { ValueError } from '../formula/value-error.ts'
import { totalOf } from '../maths/sums.ts'
import type { Point } from './view-mesh.ts'

export interface GmshNode {
  readonly point: Point
  readonly line: number
}

export interface GmshElement {
  readonly dimension: number
  readonly nodes: readonly number[]
  /** The tags of its physical groups. */
  readonly groups: readonly number[]
  readonly line: number
}

export interface GmshFile {
  readonly nodes: Map<number, GmshNode>
  readonly elements: GmshElement[]
  /** Of physical groups, by dimension and tag, as in "2 7". */
  readonly names: Map<string, string>
}

const EXPORT_AGAIN = 'Export the mesh again from Gmsh, as "Version 4 ASCII" or "Version 2 ASCII".'
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
/** Gmsh's types for the point, line, triangle, quadrilateral and tetrahedron. */
const SHAPES = new Map([
  [15, { dimension: 0, corners: 1 }],
  [1, { dimension: 1, corners: 2 }],
  [2, { dimension: 2, corners: 3 }],
  [3, { dimension: 2, corners: 4 }],
  [4, { dimension: 3, corners: 4 }],
])
const OTHER_SOLIDS = new Map([
  [5, 'hexahedron'],
  [6, 'prism'],
  [7, 'pyramid'],
])

export const faultAt = (name: string, line: number, cause: string, mend = EXPORT_AGAIN): ValueError =>
  new ValueError(`${name}, line ${line}: ${cause}`, mend)

/** The lines of a file that are not blank, one after another. */
class Lines {
  /** Of the line last read, from one. */
  line = 0
  private readonly name: string
  private readonly lines: string[]

  constructor(name: string, text: string) {
    this.name = name
    this.lines = text.trimEnd().split(/\r\n?|\n/)
  }

  get isDone(): boolean {
    return this.line >= this.lines.length
  }

  fault(cause: string, mend?: string): ValueError {
    return faultAt(this.name, this.line, cause, mend)
  }

  text(): string {
    while (!this.isDone) {
      const text = this.lines[this.line++].trim()
      if (text !== '') return text
    }
    throw this.fault('The file ends too soon.')
  }

  numbers(atLeast: number): number[] {
    const words = this.text().split(/\s+/)
    if (words[0].startsWith('$')) throw this.fault('The section ends before it has all that it announces.')
    const bad = words.find((word) => !NUMBER.test(word) || !Number.isFinite(Number(word)))
    if (bad !== undefined) throw this.fault(`"${bad.slice(0, 40)}" is not a number.`)
    if (words.length < atLeast)
      throw this.fault(`The line needs ${atLeast} numbers, and has ${words.length}.`)
    return words.map(Number)
  }

  /** Reads `count` things, each of a line or more, if the file can hold so many. */
  each<T>(count: number, read: () => T): T[] {
    if (!Number.isInteger(count) || count < 0) throw this.fault(`${count} is not a count.`)
    const left = this.lines.length - this.line
    if (count > left)
      throw this.fault(`${count} entries are announced, but the file ends after ${left} more lines.`)
    return Array.from({ length: count }, read)
  }
}

/** Reads the sections of formats 2.2 and 4.1, as the Gmsh reference manual gives them. */
class SectionReader {
  readonly file: GmshFile = { nodes: new Map(), elements: [], names: new Map() }
  private readonly lines: Lines
  /** The physical groups of each entity, by dimension and tag. */
  private readonly entities = new Map<string, number[]>()
  private hasBlocks = false

  constructor(lines: Lines) {
    this.lines = lines
  }

  /** Returns whether the section is one that matters. */
  read(section: string): boolean {
    const { lines } = this
    if (section === 'MeshFormat') this.format()
    else if (section === 'PhysicalNames') lines.each(lines.numbers(1)[0], () => this.name())
    else if (section === 'Entities') this.groupsOfEntities()
    else if (section === 'Nodes') this.nodes()
    else if (section === 'Elements') this.elements()
    else if (section === 'PartitionedEntities')
      throw lines.fault('The mesh is partitioned.', 'Save it from Gmsh without partitions.')
    else return false
    return true
  }

  private format() {
    const [version, isBinary] = this.lines.numbers(3)
    if (isBinary !== 0) throw this.lines.fault('The file is binary.')
    if (version !== 2.2 && version !== 4.1)
      throw this.lines.fault(`The format is ${version}, not 2.2 or 4.1.`)
    this.hasBlocks = version === 4.1
  }

  private name() {
    const match = /^(\d+)\s+(\d+)\s+"(.*)"$/.exec(this.lines.text())
    if (!match) throw this.lines.fault('A physical name is a dimension, a tag and a name in straight quotes.')
    this.file.names.set(`${Number(match[1])} ${Number(match[2])}`, match[3])
  }

  private groupsOfEntities() {
    for (const [dimension, count] of this.lines.numbers(4).slice(0, 4).entries()) {
      // After its tag, a point has three coordinates and any other entity the six of a box.
      const at = dimension === 0 ? 4 : 7
      this.lines.each(count, () => {
        const row = this.lines.numbers(at + 1)
        this.entities.set(`${dimension} ${row[0]}`, row.slice(at + 1, at + 1 + row[at]).map(Math.abs))
      })
    }
  }

  private blocks(read: (head: number[]) => unknown[]) {
    const [blocks, total] = this.lines.numbers(4)
    const found = totalOf(this.lines.each(blocks, () => read(this.lines.numbers(4)).length))
    if (found !== total) throw this.lines.fault(`The section announces ${total} entries, and has ${found}.`)
  }

  private nodes() {
    const { lines, file } = this
    const add = ([tag, x, y, z]: number[]) => {
      if (file.nodes.has(tag)) throw lines.fault(`Node ${tag} is given twice.`)
      file.nodes.set(tag, { point: [x, y, z], line: lines.line })
    }
    if (!this.hasBlocks) lines.each(lines.numbers(1)[0], () => add(lines.numbers(4)))
    else
      this.blocks(([, , , count]) =>
        lines.each(count, () => lines.numbers(1)[0]).map((tag) => add([tag, ...lines.numbers(3)])),
      )
  }

  private elements() {
    const { lines } = this
    if (this.hasBlocks) {
      this.blocks(([dimension, entity, type, count]) => {
        const groups = this.entities.get(`${dimension} ${entity}`) ?? []
        return lines.each(count, () => this.element(type, lines.numbers(2).slice(1), groups))
      })
      return
    }
    lines.each(lines.numbers(1)[0], () => {
      const [, type, tags, ...rest] = lines.numbers(4)
      this.element(type, rest.slice(tags), tags > 0 && rest[0] !== 0 ? [Math.abs(rest[0])] : [])
    })
  }

  private element(type: number, nodes: number[], groups: number[]) {
    const { lines } = this
    const [shape, solid] = [SHAPES.get(type), OTHER_SOLIDS.get(type)]
    if (solid) throw lines.fault(`The element is a ${solid}.`, 'Mesh the volume with tetrahedra only.')
    if (!shape) {
      throw lines.fault(
        `The element is of type ${type}, which is not of first order.`,
        'Set Mesh.ElementOrder = 1 in Gmsh, and mesh again.',
      )
    }
    if (nodes.length !== shape.corners)
      throw lines.fault(`The element needs ${shape.corners} nodes, and has ${nodes.length}.`)
    this.file.elements.push({ dimension: shape.dimension, nodes, groups, line: lines.line })
  }
}

export function readGmshSections(name: string, text: string): GmshFile {
  const lines = new Lines(name, text)
  if (!/^\s*\$(MeshFormat|Comments)\s/.test(text))
    throw faultAt(name, 1, 'The file does not start with $MeshFormat, so it is not a Gmsh mesh.')
  const reader = new SectionReader(lines)
  while (!lines.isDone) {
    const start = lines.text()
    // Gmsh itself passes over text between sections.
    if (!start.startsWith('$')) continue
    const end = `$End${start.slice(1)}`
    const isRead = reader.read(start.slice(1))
    while (lines.text() !== end) {
      if (isRead) throw lines.fault(`${end} is due here: the section has more than it announces.`)
    }
  }
  return reader.file
}
