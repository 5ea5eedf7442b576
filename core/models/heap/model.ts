import { implicitSimulation } from '../implicit-run.ts'
import type { Model } from '../model.ts'
import { readHeapCase } from './heap-case.ts'
import { inputPlots } from './input-plots.ts'
import { heapProblem } from './problem.ts'
import { heapSchema, type HeapInput } from './schema.ts'

export const heap: Model<HeapInput> = {
  label: 'Heap leach',
  schema: heapSchema,
  prepare(input, scope) {
    const heapCase = readHeapCase(input, scope)
    const simulation = implicitSimulation(
      input,
      heapCase.geometry.view,
      () => heapProblem(heapCase),
      heapCase.weather.breaks,
    )
    return { ...simulation, curves: () => inputPlots(heapCase) }
  },
}
