import { partsOf, type Team } from '../../kernels/team.ts'
import type { BOOK_SUMS } from './ledger.ts'
import { clearingKernel, linkKernel, placesOf, type LinkPlaces } from './link-kernel.ts'
import type { LinkSet } from './link-set.ts'
import { NodeKernels } from './node-kernels.ts'
import { compilePasses } from './passes.ts'
import type { RowData } from './row-data.ts'
import type { System } from './system.ts'
import { ColumnTable, Workspace } from './workspace.ts'

/** For each set of links, whether another link or a node also writes the blocks between the ends of one. */
function blockSharing(entries: number, sets: readonly LinkPlaces[]): boolean[] {
  const writers = new Int32Array(entries)
  const between = sets.map(({ entries }) => [entries[0][1], entries[1][0]])
  for (const list of between.flat()) for (let link = 0; link < list.length; link++) writers[list[link]]++
  return between.map(([list]) => list.some((entry) => writers[entry] > 1))
}

/** A system compiled to WebAssembly, with its present state and the last accepted one. */
export class Assembler {
  readonly system: System
  readonly space: Workspace
  readonly nodes: readonly NodeKernels[]
  /** The results of each set of nodes or links. */
  readonly kept = new Map<RowData, ColumnTable>()
  private readonly passes: Record<'clear' | 'nodes' | 'links' | 'borders' | 'update' | 'predict', () => void>

  constructor(system: System, team: Team) {
    this.system = system
    const space = (this.space = new Workspace(system, team))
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
    this.passes = this.compile(linkSets)
  }

  /** To be called after settings have changed. */
  uploadSettings(): void {
    for (const data of [...this.system.nodeSets, ...this.system.linkSets]) this.space.upload(data)
  }

  /** Residuals, Jacobian, results and books at the present state. */
  evaluate(): void {
    const { space, passes } = this
    space.upload(this.system.shared)
    space.totals.table.values.fill(0)
    passes.clear()
    passes.nodes()
    passes.links()
    passes.borders()
    space.totals.publish()
  }

  /** Moves the state by a share of the linear solution, or on by a share of its last step. */
  move(pass: 'update' | 'predict', share: number): void {
    this.system.damping.values[0] = share
    this.space.upload(this.system.shared)
    this.passes[pass]()
  }

  accept(): void {
    for (const { unknowns, acceptedUnknowns, olderUnknowns, kept, acceptedKept } of this.nodes) {
      olderUnknowns.values.set(acceptedUnknowns)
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

  /** A link goes to the part that has both its nodes. Those across a border are left to one thread, after the rest. */
  private compile(linkSets: readonly LinkSet[]): Assembler['passes'] {
    const { space, nodes } = this
    const { pattern } = space.matrix
    const partOf = partsOf(pattern.rows, space.arena.team.parts)
    const onNodes = (name: 'evaluate' | 'update' | 'predict') =>
      nodes.map(({ set, [name]: kernel }) => ({
        kernel,
        owners: partOf.subarray(space.firstRow(set), space.firstRow(set) + set.count),
      }))
    const allPlaces = linkSets.map((links) => placesOf(space, links))
    const sharing = blockSharing(pattern.columns.length, allPlaces)
    const links = linkSets.map((set, at) => {
      const [places, kept] = [allPlaces[at], new ColumnTable(space.arena, set.count, set.kept.length)]
      const [from, to] = places.rows
      this.kept.set(set, kept)
      return {
        kernel: linkKernel(
          space,
          set,
          { kept, places, sharesBlocks: sharing[at] },
          (end) => nodes[this.system.nodeSets.indexOf(end)],
        ),
        owners: from.map((row, link) => (partOf[row] === partOf[to[link]] ? partOf[row] : -1)),
      }
    })
    return compilePasses(space.arena, {
      clear: allPlaces
        .filter((_, at) => sharing[at])
        .map((places) => ({
          kernel: clearingKernel(space, places),
          owners: new Int32Array(places.rows[0].length),
        })),
      nodes: onNodes('evaluate'),
      links,
      borders: links.map(({ kernel, owners }) => ({
        kernel,
        owners: owners.map((part) => (part < 0 ? 0 : -1)),
      })),
      update: onNodes('update'),
      predict: onNodes('predict'),
    })
  }
}
