import { isConstant, type Expr } from '../../formula/expression.ts'
import type { Arena } from '../../kernels/arena.ts'
import { largest } from '../../maths/extremes.ts'
import { upTo } from '../../maths/indices.ts'
import { arithmeticMean } from '../../maths/sums.ts'
import { fastPlace, PHASE } from '../../schemes/cells/medium.ts'
import { LatticeSpace } from '../../schemes/lattice/lattice-space.ts'
import { Breakdown } from '../../schemes/lattice/matrix.ts'
import type { Rule } from '../../schemes/lattice/pieces.ts'
import { Sampler } from '../../schemes/lattice/sampler.ts'
import { spread } from '../../schemes/lattice/values.ts'
import { isCycling, type CellCase } from './cell-case.ts'

/** Takes the formulas of a cell over its bricks. */
export class FormulaMap {
  private readonly arena: Arena
  private readonly space: LatticeSpace
  private readonly place: Record<string, Float64Array>
  private readonly phases: number

  constructor(arena: Arena, cellCase: CellCase, counts: readonly number[], rule: Rule) {
    this.arena = arena
    this.space = new LatticeSpace({ size: cellCase.period, counts, element: 'brick', rule })
    this.place = fastPlace(cellCase, this.space.points)
    this.phases = cellCase.input.cycle?.steps ?? 1
  }

  /** The mean in each brick, over any cycle too. */
  of(formula: Expr): Float64Array {
    const count = this.space.weights.length
    const sampler = new Sampler(this.arena, count, [formula]).set(this.place)
    const phases = isCycling([formula]) ? this.phases : 1
    const maps = upTo(phases).map((phase) =>
      this.space.brickMeans(spread(sampler.set({ [PHASE]: phase / phases }).values()[0], count)),
    )
    const means = maps[0].map((_, brick) => maps.reduce((sum, map) => sum + map[brick], 0) / phases)
    if (Number.isFinite(largest(means))) return means
    throw new Breakdown('Somewhere a property has no finite value. Check its formula over the whole cell.')
  }

  readonly meanOf = (formula: Expr): number =>
    isConstant(formula) ? formula.value : arithmeticMean(this.of(formula))
}
