import type { Arena } from '../../kernels/arena.ts'
import { upTo } from '../../maths/indices.ts'
import type { CellLibrary, CoefficientSource } from '../cells/cell-library.ts'
import {
  fastPlace,
  formulasOf,
  isElliptic,
  mediumSampler,
  PHASE,
  slowPlace,
  type Medium,
} from '../cells/medium.ts'
import { wrapped } from '../lattice/interpolation.ts'
import type { LatticeSpace } from '../lattice/lattice-space.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { variablesOf } from '../lattice/sampler.ts'
import { ContinuousSystem, type ContinuousOptions } from './continuous.ts'
import { rebuilder } from './rebuild.ts'
import { EXCHANGE, type Domain } from './semidiscrete.ts'

/** The medium's own coefficients, for a mesh that is finer than its structure. */
export const resolvedSource =
  (arena: Arena, medium: Medium): CoefficientSource =>
  (points) => {
    const sample = mediumSampler(arena, medium, points[0].length)
    let place = { ...slowPlace(points), ...fastPlace(medium, points) }
    return {
      variables: variablesOf(formulasOf(medium)).map((name) => (name === PHASE ? 't' : name)),
      at(t, u) {
        const given = sample({ ...place, t, u, [PHASE]: wrapped(t / (medium.cycle ?? Infinity)) })
        if (!isElliptic(given.a))
          throw new Breakdown(
            'Somewhere the diffusion tensor is not positive definite. Lessen its cross terms.',
          )
        place = {}
        return given
      },
    }
  }

/** Periods between the boundary and the core. */
export const STRIP_PERIODS = 2

/**
 * Correctors know nothing of the boundary, so a strip along it is resolved, with the rebuilt field held on its
 * inner edge (Shen, Cao and Wong, equations 12 and 13; Cao, Zhai and Wong, equations 4 and 5).
 */
export class StripSystem extends ContinuousSystem {
  private readonly edge: number[]
  private readonly edgeValues: (time: number) => Float64Array

  /** `coarse` gives the coarse solution at the end of the step. The fine mesh is that of the cell, repeated. */
  constructor(
    arena: Arena,
    domain: Domain,
    medium: Medium,
    library: CellLibrary,
    coarse: { space: LatticeSpace; u(): Float64Array },
    advection: ContinuousOptions['advection'],
  ) {
    const { size, counts: inBox } = library.box.options
    const counts = domain.size.map((length, k) => Math.round((length * inBox[k]) / size[k]))
    const depths = counts.map((count, k) =>
      Math.round((count * STRIP_PERIODS * medium.period[k]) / domain.size[k]),
    )
    const isInCore = (indices: readonly number[], extent: number) =>
      indices.every((index, k) => index >= depths[k] && index + extent <= counts[k] - depths[k])
    super(arena, { ...domain, counts }, resolvedSource(arena, medium), {
      element: 'simplex',
      isResolved: true,
      advection,
      keeps: (brick) => !isInCore(brick, 1),
    })
    const { nodes } = this.space
    const indicesOf = (node: number) =>
      nodes.map((along, k) => Math.round((along[node] * counts[k]) / domain.size[k]))
    this.edge = this.holdAlso(
      upTo(this.space.size).filter((node) => isInCore(indicesOf(node), 0)),
      EXCHANGE.flow,
    )
    const rebuilt = rebuilder(
      library,
      coarse.space,
      nodes.map((along) => Float64Array.from(this.edge, (node) => along[node])),
    )
    this.edgeValues = (time) => rebuilt(coarse.u(), time)
  }

  override hold(time: number, u: Float64Array): void {
    super.hold(time, u)
    this.edgeValues(time).forEach((value, at) => (u[this.edge[at]] = value))
  }
}
