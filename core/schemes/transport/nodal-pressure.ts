import { dot, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Term } from '../forms/cell-equations.ts'
import { Field } from '../forms/element-sites.ts'
import { continuous } from '../forms/spaces.ts'
import type { Vector } from '../forms/tensors.ts'
import type { WeakProblem } from '../forms/weak-problem.ts'
import type { Elements } from './elements.ts'
import type { Conditions } from './problem.ts'

/** A continuous pressure, whose equation is div u = supply in weak form. */
export function nodalPressure({ context, mesh, inside, outer, openings }: Elements, degree: 1 | 2) {
  const space = continuous(mesh, degree)
  const p = new Field(context, space)
  return {
    p,
    balance: (u: Vector, supply: Expr): Term[] => [
      { at: inside, integrand: f`-${dot(u, inside.test(p).grad)} - ${supply} * ${inside.test(p).value}` },
      { at: outer, integrand: f`${openings.rim(outer).outflow} * ${outer.test(p).value}` },
    ],
    fix(equations: WeakProblem, { patches }: Conditions): void {
      for (const { faces, flow } of patches) {
        if (!('pressure' in flow)) continue
        for (const node of faces.flatMap((face) => space.nodesOn(face)))
          equations.fix(p, node, flow.pressure(pointAt(space.positions, node)))
      }
    },
  }
}
