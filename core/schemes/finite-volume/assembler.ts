import { compileKernels, type CompiledKernel, type Table } from '../../kernels/row-kernel.ts'
import type { BOOK_SUMS } from './ledger.ts'
import { linkKernel } from './link-kernel.ts'
import { NodeKernels } from './node-kernels.ts'
import type { NodeSet } from './node-set.ts'
import type { RowData } from './row-data.ts'
import type { System } from './system.ts'
import { Workspace } from './workspace.ts'

/** A system compiled to WebAssembly, with its present state and the last accepted one. */
export class Assembler {
  readonly system: System
  readonly space: Workspace
  readonly nodes: readonly NodeKernels[]
  /** The results of each set of nodes or links. */
  readonly kept = new Map<RowData, Table>()
  private readonly evaluations: { run: CompiledKernel; count: number }[]
  private readonly updates: { run: CompiledKernel; count: number }[]

  constructor(system: System) {
    this.system = system
    const space = (this.space = new Workspace(system))
    const books = new Map(
      system.quantities.map((quantity) => {
        const slot = (key: (typeof BOOK_SUMS)[number]) => space.totals.add((total) => (quantity[key] = total))
        return [
          quantity,
          {
            stored: slot('stored'),
            change: slot('change'),
            capacity: slot('capacity'),
            dormant: slot('dormant'),
          },
        ]
      }),
    )
    const linkSets = system.linkSets.filter(({ count }) => count > 0)
    const ends = linkSets.flatMap(({ from, to }) => [from, to])
    this.nodes = system.nodeSets.map((set) => {
      const used = new Set(ends.flatMap((end) => (end.set === set ? [...end.proxies.keys()] : [])))
      return new NodeKernels(space, set, [...used], books, system.damping.expr)
    })

    for (const { set, kept } of this.nodes) this.kept.set(set, kept)
    const keptBy = (links: RowData) => {
      const table = space.table(links.count, links.kept.length)
      this.kept.set(links, table)
      return table
    }
    const jobs = [
      ...this.nodes.map(({ update, set }) => ({ kernel: update, count: set.count })),
      ...this.nodes.map(({ evaluate, set }) => ({ kernel: evaluate, count: set.count })),
      ...linkSets.map((links) => ({
        kernel: linkKernel(space, links, keptBy(links), (set) => this.kernelsOf(set)),
        count: links.count,
      })),
    ]
    const compiled = compileKernels(
      space.arena,
      jobs.map(({ kernel }) => kernel),
    )
    this.evaluations = compiled.map((run, at) => ({ run, count: jobs[at].count }))
    this.updates = this.evaluations.splice(0, this.nodes.length)
  }

  /** To be called after settings have changed. */
  uploadSettings(): void {
    for (const data of [...this.system.nodeSets, ...this.system.linkSets]) this.space.upload(data)
  }

  /** Residuals, Jacobian, results and books at the present state. */
  evaluate(): void {
    const { space } = this
    space.upload(this.system.shared)
    space.matrix.values.fill(0)
    space.totals.table.values.fill(0)
    for (const { run, count } of this.evaluations) run(0, count)
    space.totals.publish()
  }

  /** Moves the state by a share of the linear solution. */
  update(damping: number): void {
    this.system.damping.values[0] = damping
    this.space.upload(this.system.shared)
    for (const { run, count } of this.updates) run(0, count)
  }

  accept(): void {
    for (const { unknowns, acceptedUnknowns, kept, acceptedKept } of this.nodes) {
      acceptedUnknowns.set(unknowns.values)
      acceptedKept.values.set(kept.values)
    }
  }

  /** Returns to the last accepted state, exactly. */
  restore(): void {
    for (const { unknowns, acceptedUnknowns, kept, acceptedKept } of this.nodes) {
      unknowns.values.set(acceptedUnknowns)
      kept.values.set(acceptedKept.values)
    }
  }

  private kernelsOf(set: NodeSet): NodeKernels {
    return this.nodes[this.system.nodeSets.indexOf(set)]
  }
}
