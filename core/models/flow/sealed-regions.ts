import { pairsOf } from '../../schemes/stencil/sparse.ts'
import type { Stencil } from '../../schemes/stencil/stencil.ts'

/** The groups of joined cells that have no leak. Without storage, their pressure is known only up to a constant. */
export function sealedRegions(stencil: Stencil): number[][] {
  const leaders = Int32Array.from({ length: stencil.count }, (_, cell) => cell)
  function leaderOf(cell: number): number {
    while (leaders[cell] !== cell) cell = leaders[cell] = leaders[leaders[cell]]
    return cell
  }
  const { from, to } = pairsOf(stencil)
  from.forEach((cell, pair) => (leaders[leaderOf(cell)] = leaderOf(to[pair])))
  const regions = [...Map.groupBy(leaders.keys(), leaderOf).values()]
  return regions.filter((cells) => cells.every((cell) => stencil.leaks.every((leaks) => leaks[cell] === 0)))
}
