import { crossTerms, type CrossTerm } from '../../mesh/gauss-faces.ts'
import { Stencil } from '../../schemes/stencil/stencil.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { Formation } from '../thermal/formation.ts'
import type { FlowInput } from './schema.ts'

/** Darcy's law between the cells, in m³/s/Pa. */
export interface Operator {
  /** A fresh stencil with no leaks. */
  stencil(): Stencil
  /** m³/s through each of the grid's faces. */
  faceFlows(p: Float64Array): Float64Array
}

function readCrossTerms({ rock, flux }: FlowInput, formation: Formation, scope: Scope): CrossTerm[] {
  const xy = 'xy' in rock.permeability ? rock.permeability.xy : undefined
  if (!xy) return []
  const law = scope.law(xy)
  if (flux !== 'mixed')
    throw new InputError(law.path, 'Two-point fluxes cannot honour it.', 'Add "flux: mixed".')
  const [kx, ky] = formation.permeability
  const cell = formation.tabulated(law).findIndex((value, at) => value ** 2 > kx[at] * ky[at])
  if (cell >= 0)
    throw new InputError(
      law.path,
      `Its square exceeds x times y in ${formation.place(cell)}.`,
      'Make the tensor positive.',
    )
  return crossTerms(formation.grid, (point) => law.at(point))
}

export function readOperator(input: FlowInput, formation: Formation, scope: Scope): Operator {
  const { grid } = formation
  const { from, to, axis } = grid.faces
  const { viscosity } = input.fluid
  const conductances = formation.transmissibilities(input.flux).map((value) => value / viscosity)
  const corners = readCrossTerms(input, formation, scope).map(({ cells, weight, dx, dy }) => ({
    cells,
    weight: weight / viscosity,
    alongX: [dy[0], -dy[0], dy[1], -dy[1]],
    alongY: [dx[0], dx[1], -dx[0], -dx[1]],
  }))
  const faceAfter = new Map(corners.length > 0 ? from.map((cell, face) => [3 * cell + axis[face], face]) : [])

  return {
    stencil() {
      const stencil = new Stencil(grid.counts)
      function join(near: number, far: number, conductance: number, along: number): void {
        if (far - near === stencil.strides[along]) stencil.links[along][near] += conductance
        else {
          stencil.diagonals.from.push(near)
          stencil.diagonals.to.push(far)
          stencil.diagonals.conductance.push(conductance)
        }
      }
      conductances.forEach((conductance, face) => {
        join(from[face], to[face], conductance, axis[face])
      })
      for (const { cells, weight, alongX, alongY } of corners) {
        for (const [m, n, along] of [
          [0, 1, 0],
          [2, 3, 0],
          [0, 2, 1],
          [1, 3, 1],
          [0, 3, -1],
          [1, 2, -1],
        ]) {
          join(cells[m], cells[n], -weight * (alongX[m] * alongY[n] + alongY[m] * alongX[n]), along)
        }
      }
      return stencil
    },
    faceFlows(p) {
      const flows = Float64Array.from(
        conductances,
        (conductance, face) => conductance * (p[from[face]] - p[to[face]]),
      )
      for (const { cells, weight, alongX, alongY } of corners) {
        const [fallX, fallY] = [alongX, alongY].map(
          (signs) => weight * cells.reduce((sum, cell, at) => sum + signs[at] * p[cell], 0),
        )
        for (const at of [0, 2]) flows[faceAfter.get(3 * cells[at]) ?? -1] += alongX[at] * fallY
        for (const at of [0, 1]) flows[faceAfter.get(3 * cells[at] + 1) ?? -1] += alongY[at] * fallX
      }
      return flows
    },
  }
}
