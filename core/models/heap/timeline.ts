import { constant, type Expr } from '../../formula/expression.ts'
import { tabulate, type RowData } from '../../schemes/finite-volume/row-data.ts'
import type { System } from '../../schemes/finite-volume/system.ts'
import type { HeapCase } from './heap-case.ts'
import type { Stage } from './stages.ts'
import type { WeatherElement } from './weather.ts'

/** Gives formulas the values that change with the stage or the weather. Those that never do fold away. */
export class Timeline {
  stage: Stage
  private readonly heap: HeapCase
  private readonly fillers: (() => void)[] = []

  constructor(heap: HeapCase) {
    this.heap = heap
    this.stage = heap.stages[0]
  }

  byStage(rows: RowData, value: (stage: Stage, row: number) => number, among = this.heap.stages): Expr {
    const valuesIn = (stage: Stage) => tabulate(rows.count, (row) => value(stage, row))
    const first = valuesIn(among[0])
    if (among.slice(1).every((stage) => valuesIn(stage).every((other, row) => other === first[row]))) {
      return rows.data((row) => first[row])
    }
    const { expr, values } = rows.setting()
    this.fillers.push(() => {
      values.set(valuesIn(this.stage))
    })
    return expr
  }

  /** For a value that only stacking changes. */
  byLifts(rows: RowData, value: (stage: Stage, row: number) => number): Expr {
    return this.byStage(rows, value, [
      ...new Map(this.heap.stages.map((stage) => [stage.lifts, stage])).values(),
    ])
  }

  /** At the middle of each step, which is the exact mean of a table. */
  weather(system: System, key: WeatherElement): Expr {
    const element = this.heap.weather.elements[key]
    if (typeof element === 'number') return constant(element)
    const { expr, values } = system.setting()
    system.companions.push({
      beforeSolve(_, time, step) {
        values[0] = element(time + step / 2)
      },
    })
    return expr
  }

  enter(stage: number): void {
    this.stage = this.heap.stages[stage]
    for (const fill of this.fillers) fill()
  }
}
