import { flow } from './flow/model.ts'
import { heap } from './heap/model.ts'
import type { Model } from './model.ts'
import { thermal } from './thermal/model.ts'

/** By the name that a case gives under `model`. */
export const MODELS: ReadonlyMap<string, Model> = new Map(Object.entries<Model>({ heap, thermal, flow }))
