import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { Corrections } from './corrections.ts'
import { cellsOf } from './finite-volumes.ts'
import { cellVolumes, ports } from './ports.ts'
import type { TransportProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { Upwind } from './upwind.ts'

/** A fixed value stands in a ghost cell as wide as its neighbour, and so twice as far away as the face. */
const GHOST = 1 / 2

/**
 * Upstream convection and two-point dispersion on a grid, by forward Euler (Chen and Ewing 1997). The paper's
 * dispersion is a scalar. The rest of a tensor is added as far as keeps the bounds.
 */
export function explicitUpwind(problem: TransportProblem<FaceMesh>): Scheme {
  const { cells, context } = cellsOf(problem)
  const { c, inner, flow, dispersion, exchange, centres, mesh } = cells
  const { from, to } = mesh.faces
  const openPorts = ports(problem, cellVolumes(mesh), flow.fluxes)
  const upwind = new Upwind(problem, {
    c,
    pieces: centres,
    nodeOf: centres.cells,
    from,
    to,
    fluxes: flow.fluxes,
    ports: openPorts,
    exchange,
  })
  const fixedPorts = (k: number) => openPorts().filter(({ carried }) => carried[k].isFixed)
  const corrections = new Corrections(cells)
  const moved = new Float64Array(mesh.count)
  return {
    ...{ solution: cells.solution(), stride: 3 },
    prepare(time) {
      cells.update(time)
      context.time[0] = time
      return upwind.longestStep((k, losses) => {
        const { conductances } = dispersion[k]
        for (const { node, face } of fixedPorts(k)) losses[node] += GHOST * conductances[face]
        for (let one = 0; one < inner.length; one++) {
          losses[from[inner[one]]] += conductances[inner[one]]
          losses[to[inner[one]]] += conductances[inner[one]]
        }
      })
    },
    advance(time, step) {
      upwind.gains(time + step / 2).forEach((gains, k) => {
        const [values, held, { conductances, skews }] = [c[k], upwind.held[k], dispersion[k]]
        for (const { node, face, opening, carried, position } of fixedPorts(k)) {
          const rate =
            GHOST * conductances[face] * (carried[k].value(position, time + step / 2) - values[node])
          gains[node] += rate
          exchange.gained[k][opening] += rate
        }
        for (let one = 0; one < inner.length; one++) {
          const face = inner[one]
          const rate = conductances[face] * (values[from[face]] - values[to[face]])
          gains[from[face]] -= rate
          gains[to[face]] += rate
        }
        const isSkew = skews.some((part) => part !== 0)
        if (isSkew) corrections.beginWithSkews(skews, cells.gradients.update(values), step)
        for (let cell = 0; cell < values.length; cell++) values[cell] += (step * gains[cell]) / held[cell]
        if (!isSkew) return
        corrections.limit(values, held, moved.fill(0))
        for (let cell = 0; cell < values.length; cell++) values[cell] += moved[cell] / held[cell]
      })
      return true
    },
  }
}
