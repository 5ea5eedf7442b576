import { implicitSimulation } from '../implicit-run.ts'
import type { Model } from '../model.ts'
import { InputError } from '../schema/input-error.ts'
import { readHeapCase } from './heap-case.ts'
import { inputPlots } from './input-plots.ts'
import { PAPER_METHODS } from './paper-methods/index.ts'
import { heapProblem } from './problem.ts'
import { heapSchema, type HeapInput } from './schema.ts'

export const heap: Model<HeapInput> = {
  label: 'Heap leach',
  schema: heapSchema,
  bytesPerCell: ({ method, species = {}, minerals = {}, air, heat }) =>
    method === 'fv'
      ? 2800 + 400 * Object.keys({ ...species, ...minerals }).length + (air ? 1500 : 0) + (heat ? 1000 : 0)
      : 10_000,
  prepare(input, scope) {
    if (input.method !== 'fv') return PAPER_METHODS[input.method](input, scope)
    if (input.sides)
      throw new InputError(
        ['sides'],
        'Method fv cannot honour sides.',
        'Remove it, or use method: fractional-galerkin.',
      )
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
