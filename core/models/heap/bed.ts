import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { OpenFace } from '../../mesh/lattice.ts'
import type { LinkSet } from '../../schemes/finite-volume/link-set.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import { System } from '../../schemes/finite-volume/system.ts'
import type { Boundary } from './exposure.ts'
import type { HeapCase } from './heap-case.ts'
import type { Timeline } from './timeline.ts'

/** A system on the heap's cells and faces, with their shape as formulas. */
export class Bed {
  readonly system = new System()
  readonly cells: NodeSet
  readonly faces: LinkSet
  readonly timeline: Timeline
  readonly volume: Expr
  readonly porosity: Expr
  /** One for a cell of a lift that stands, and zero for one still to come. */
  readonly isPlaced: Expr
  private readonly known = new Map<string, Expr>()

  constructor({ geometry, ores }: HeapCase, timeline: Timeline) {
    const { mesh } = geometry
    const cells = (this.cells = this.system.nodes(mesh.count, geometry.place))
    this.faces = this.system.links(cells, mesh.faces.from, cells, mesh.faces.to)
    this.timeline = timeline
    this.volume = cells.data((cell) => mesh.volumes[cell])
    this.porosity = timeline.byLifts(cells, ({ lifts }, cell) => ores.bed(lifts).porosity[cell])
    this.isPlaced = timeline.byLifts(cells, ({ lifts }, cell) => Number(geometry.liftOf(cell) < lifts))
    cells.dormant = f`1 - ${this.isPlaced}`
  }

  /** A measure of each cell's faces on one side. */
  boundary(side: OpenFace['side'], measure: keyof Boundary): Expr {
    const key = `${side} ${measure}`
    const expr =
      this.known.get(key) ??
      this.timeline.byLifts(this.cells, ({ exposure }, cell) => exposure[side][measure][cell])
    this.known.set(key, expr)
    return expr
  }

  /** That of the top and the slopes together. */
  outside(measure: keyof Boundary): Expr {
    return f`${this.boundary('top', measure)} + ${this.boundary('slope', measure)}`
  }

  /** `value` on the side of a face that a flow of `rate` comes from. */
  upstream(rate: Expr, value: Expr): Expr {
    return f`if(${rate} < 0, ${this.faces.to.of(value)}, ${this.faces.from.of(value)})`
  }

  /** How much `value` falls across a face. */
  drop(value: Expr): Expr {
    return f`${this.faces.from.of(value)} - ${this.faces.to.of(value)}`
  }
}

/** m; each open face's area over the distance between its cells. */
export function faceReach(bed: Bed, { geometry }: HeapCase): Expr {
  const { faces } = geometry.mesh
  return bed.timeline.byLifts(bed.faces, ({ exposure }, face) =>
    exposure.isOpen(face) ? faces.conductance(face, () => 1) : 0,
  )
}
