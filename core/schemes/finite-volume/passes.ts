import type { Arena } from '../../kernels/arena.ts'
import { call, forRange, itemOf, type Code } from '../../kernels/instructions.ts'
import { integers, ModuleBuilder } from '../../kernels/module-builder.ts'
import { defineKernels, type RowKernel } from '../../kernels/row-kernel.ts'

/** A kernel, and for each of its rows the part of the work that evaluates it, or -1 if not in this pass. */
export interface Task {
  readonly kernel: RowKernel
  readonly owners: Int32Array
}

/** For each part, the stretches of consecutive rows that it owns, as pairs of first row and end. */
function stretchesOf(arena: Arena, owners: Int32Array): { starts: Int32Array; bounds: Int32Array } {
  const byPart = Array.from({ length: arena.team.parts }, (): number[] => [])
  for (let row = 0, first = 0; row < owners.length; row++) {
    if (row + 1 < owners.length && owners[row + 1] === owners[row]) continue
    if (owners[row] >= 0) byPart[owners[row]].push(first, row + 1)
    first = row + 1
  }
  const starts = arena.integers(byPart.length + 1)
  byPart.forEach((bounds, part) => (starts[part + 1] = starts[part] + bounds.length))
  return { starts, bounds: arena.integers(byPart.flat()) }
}

/** Compiles passes into one module. A pass does its tasks in turn, with the parts of each on different threads. */
export function compilePasses<Name extends string>(
  arena: Arena,
  passes: Record<Name, readonly Task[]>,
): Record<Name, () => void> {
  const module = new ModuleBuilder()
  const entries = Object.entries<readonly Task[]>(passes)
  const kernels = [...new Set(entries.flatMap(([, tasks]) => tasks.map(({ kernel }) => kernel)))]
  const indices = defineKernels(module, arena, kernels)
  const drivers = entries.map(([name, tasks]) =>
    module.define(name, ['i32'], [], ([part], newLocal) => {
      const [at] = integers(1, newLocal)
      return tasks.map(({ kernel, owners }): Code => {
        const { starts, bounds } = stretchesOf(arena, owners)
        const run = call(
          indices[kernels.indexOf(kernel)],
          itemOf(bounds, at.get),
          itemOf(bounds, at.get, 1),
          part.get,
        )
        return forRange(at, itemOf(starts, part.get), itemOf(starts, part.get, 1), run, 2)
      })
    }),
  )
  const { jobs } = module.share(arena)
  return Object.fromEntries(entries.map(([name], at) => [name, jobs[drivers[at]]])) as Record<
    Name,
    () => void
  >
}
