import { compileKernels, type CompiledKernel } from '../../kernels/row-kernel.ts'
import { linkKernel } from './link-kernel.ts'
import { NodeKernels } from './node-kernels.ts'
import type { NodeSet, Result } from './node-set.ts'
import type { System } from './system.ts'
import { Workspace } from './workspace.ts'

/** A system compiled to WebAssembly, with its present state and the last accepted one. */
export class Assembler {
  readonly system: System
  readonly space: Workspace
  readonly nodes: readonly NodeKernels[]
  private readonly evaluations: { run: CompiledKernel; count: number }[]
  private readonly updates: { run: CompiledKernel; count: number }[]

  constructor(system: System) {
    this.system = system
    const space = (this.space = new Workspace(system))
    const books = new Map(
      system.quantities.map((quantity) => {
        const slot = (key: 'stored' | 'change' | 'capacity') =>
          space.totals.add((total) => (quantity[key] = total))
        return [quantity, { stored: slot('stored'), change: slot('change'), capacity: slot('capacity') }]
      }),
    )
    const linkSets = system.linkSets.filter(({ count }) => count > 0)
    const ends = linkSets.flatMap(({ from, to }) => [from, to])
    this.nodes = system.nodeSets.map((set) => {
      const used = new Set(ends.flatMap((end) => (end.set === set ? [...end.proxies.keys()] : [])))
      return new NodeKernels(space, set, [...used], books, system.damping.expr)
    })

    const jobs = [
      ...this.nodes.map(({ update, set }) => ({ kernel: update, count: set.count })),
      ...this.nodes.map(({ evaluate, set }) => ({ kernel: evaluate, count: set.count })),
      ...linkSets.map((links) => ({
        kernel: linkKernel(space, links, (set) => this.kernelsOf(set)),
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

  /** A result at one node, as last evaluated. */
  value({ set, column }: Result, node: number): number {
    const { values, width } = this.kernelsOf(set).kept
    return values[node * width + column]
  }

  /** A copy of a result at every node. */
  values({ set, column }: Result): Float64Array {
    const { values, width } = this.kernelsOf(set).kept
    const copy = new Float64Array(set.count)
    for (let node = 0; node < copy.length; node++) copy[node] = values[node * width + column]
    return copy
  }

  private kernelsOf(set: NodeSet): NodeKernels {
    return this.nodes[this.system.nodeSets.indexOf(set)]
  }
}
