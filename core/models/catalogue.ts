import { flow } from './flow/model.ts'
import { heap } from './heap/model.ts'
import type { Model } from './model.ts'
import { multiscale } from './multiscale/model.ts'
import { oxidation } from './oxidation/model.ts'
import { retention } from './retention/model.ts'
import { thermal } from './thermal/model.ts'
import { transport } from './transport/model.ts'
import { unitCell } from './unit-cell/model.ts'

/** By the name that a case gives under `model`. */
export const MODELS: ReadonlyMap<string, Model> = new Map(
  Object.entries<Model>({
    heap,
    thermal,
    transport,
    flow,
    retention,
    oxidation,
    'unit-cell': unitCell,
    multiscale,
  }),
)
