import type { Grid } from './grid.ts'

/** Pairs of cells, and the transmissibility [m³] between them. */
export interface Connections {
  readonly from: number[]
  readonly to: number[]
  readonly transmissibility: number[]
}

/**
 * Moves a part of the flow round each corner within a layer on to the two diagonals. On square cells the
 * weights are Yanosik and McCracken's (1979), 2/3 and 1/6. On any others they stay positive, and a pressure
 * that is linear in x and y drives the same flow as before. The diagonals follow the given connections.
 */
export function withDiagonals(grid: Grid, given: Connections): Connections {
  const [from, to, transmissibility] = [[...given.from], [...given.to], [...given.transmissibility]]
  const faces = new Map(given.from.map((cell, face) => [cell * grid.count + given.to[face], face]))
  for (let cell = 0; cell < grid.count; cell++) {
    const [i, j, k] = grid.indicesOf(cell)
    const [east, north, opposite] = [
      grid.cellAt(i + 1, j, k),
      grid.cellAt(i, j + 1, k),
      grid.cellAt(i + 1, j + 1, k),
    ]
    if (Math.min(east, north, opposite) < 0) continue
    const ring = [
      [cell, east],
      [north, opposite],
      [cell, north],
      [east, opposite],
    ].flatMap(([near, far]) => faces.get(near * grid.count + far) ?? [])
    const values = ring.map((face) => given.transmissibility[face])
    if (ring.length < 4 || values.includes(0)) continue
    const diagonal = 1 / (3 / Math.min(values[0], values[1]) + 3 / Math.min(values[2], values[3]))
    for (const face of ring) transmissibility[face] -= diagonal
    from.push(cell, east)
    to.push(opposite, north)
    transmissibility.push(diagonal, diagonal)
  }
  return { from, to, transmissibility }
}
