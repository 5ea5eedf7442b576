import type { SavedSolver } from '../../linear/linear-solver.ts'
import type { Assembler } from './assembler.ts'
import type { SavedBooks } from './ledger.ts'
import type { Newton } from './newton.ts'
import type { State, System } from './system.ts'

/** A system as the integrator holds it. */
export interface Stepped {
  readonly system: System
  readonly assembler: Assembler
  readonly newton: Newton
  /** Whether the next step starts from the trend of the last. */
  isPredictable: boolean
}

/** An accepted state, as plain data. */
export interface SavedSystem {
  readonly nodes: readonly { readonly now: Float64Array; readonly before: Float64Array }[]
  /** For each set of nodes or links: its results, and the one that answered each request for a result. */
  readonly results: readonly {
    readonly columns: readonly Float64Array[]
    readonly requests: readonly number[]
  }[]
  readonly books: readonly SavedBooks[]
  readonly tallies: readonly { readonly total: number; readonly rate: number }[]
  readonly companions: readonly unknown[]
  readonly lastStep: number
  readonly isPredictable: boolean
  readonly iterations: number
  readonly solver: SavedSolver
}

/** Systems of the same shape can take on each other's state, whatever has folded into their formulas. */
export function shapeOf({ nodeSets, linkSets, quantities, tallies, companions }: System): string {
  return JSON.stringify([
    nodeSets.map(({ count, unknowns, requests }) => [count, unknowns.length, requests.length]),
    linkSets
      .filter(({ requests }) => requests.length > 0)
      .map(({ count, requests }) => [count, requests.length]),
    quantities.map(({ accounts }) => accounts.length),
    [tallies.length, companions.length],
  ])
}

const withResults = ({ kept }: Assembler) => [...kept].filter(([set]) => set.requests.length > 0)

export function saveSystem({ system, assembler, newton, isPredictable }: Stepped): SavedSystem {
  return {
    nodes: assembler.nodes.map(({ unknowns, olderUnknowns }) => ({
      now: unknowns.values.slice(),
      before: olderUnknowns.values.slice(),
    })),
    results: withResults(assembler).map(([{ requests }, { columns }]) => ({
      columns: columns.map((column) => column.slice()),
      requests: [...requests],
    })),
    books: system.quantities.map((quantity) => quantity.save()),
    tallies: system.tallies.map(({ total, rate }) => ({ total, rate })),
    companions: system.companions.map((companion) => companion.save?.()),
    lastStep: system.lastStep.values[0],
    isPredictable,
    iterations: newton.iterations,
    solver: newton.linear.save(),
  }
}

export function loadSystem(target: Stepped, saved: SavedSystem, state: State): void {
  const { system, assembler, newton } = target
  assembler.nodes.forEach(({ unknowns, acceptedUnknowns }, at) => {
    unknowns.values.set(saved.nodes[at].now)
    acceptedUnknowns.set(saved.nodes[at].before)
  })
  withResults(assembler).forEach(([{ requests }, { columns }], at) => {
    const old = saved.results[at]
    requests.forEach((column, request) => {
      columns[column].set(old.columns[old.requests[request]])
    })
  })
  assembler.accept()
  system.quantities.forEach((quantity, at) => {
    quantity.load(saved.books[at])
  })
  system.tallies.forEach((tally, at) => Object.assign(tally, saved.tallies[at]))
  system.companions.forEach((companion, at) => companion.load?.(saved.companions[at], state))
  system.lastStep.values[0] = saved.lastStep
  target.isPredictable = saved.isPredictable
  newton.iterations = saved.iterations
  newton.linear.load(saved.solver)
}
