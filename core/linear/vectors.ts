import type { Arena } from '../kernels/arena.ts'
import { f64, forRange, i32, pair, type Code, type Local } from '../kernels/instructions.ts'
import { ModuleBuilder, type NewLocal } from '../kernels/module-builder.ts'

/** Generated operations on vectors of one length in one arena. */
export interface Vectors {
  create(): Float64Array
  dot(a: Float64Array, b: Float64Array): number
  /** y ← y + factor · x */
  addScaled(y: Float64Array, factor: number, x: Float64Array): void
  /** y ← factor · y */
  scale(y: Float64Array, factor: number): void
  /** y ← a · b, by elements */
  multiply(y: Float64Array, a: Float64Array, b: Float64Array): void
  /** y ← a / b, by elements */
  divide(y: Float64Array, a: Float64Array, b: Float64Array): void
}

export function generateVectors(arena: Arena, length: number): Vectors {
  type Access = { read: (vector: Local) => Code; write: (vector: Local, value: Code) => Code }
  /** Runs `body` on each whole pair, then on the low lane of an odd last element. */
  function eachPair(newLocal: NewLocal, body: (access: Access) => Code): Code {
    const offset = newLocal('i32')
    const at = (vector: Local) => i32.add(vector.get, offset.get)
    const whole = body({ read: (v) => pair.load(at(v)), write: (v, value) => pair.store(at(v), value) })
    const last = body({
      read: (v) => pair.loadLow(at(v)),
      write: (v, value) => pair.storeLane(0, at(v), value),
    })
    return [
      forRange(offset, i32.constant(0), i32.constant(16 * (length >> 1)), whole, 16),
      length % 2 ? last : [],
    ]
  }

  const module = new ModuleBuilder()
  module.define('dot', ['i32', 'i32'], ['f64'], ([a, b], newLocal) => {
    const total = newLocal('pair')
    return [
      eachPair(newLocal, ({ read }) => total.set(pair.add(total.get, pair.multiply(read(a), read(b))))),
      f64.add(pair.lane(0, total.get), pair.lane(1, total.get)),
    ]
  })
  module.define('addScaled', ['i32', 'f64', 'i32'], [], ([y, factor, x], newLocal) =>
    eachPair(newLocal, ({ read, write }) =>
      write(y, pair.add(read(y), pair.multiply(pair.both(factor.get), read(x)))),
    ),
  )
  module.define('scale', ['i32', 'f64'], [], ([y, factor], newLocal) =>
    eachPair(newLocal, ({ read, write }) => write(y, pair.multiply(pair.both(factor.get), read(y)))),
  )
  for (const op of ['multiply', 'divide'] as const) {
    module.define(`${op}Elements`, ['i32', 'i32', 'i32'], [], ([y, a, b], newLocal) =>
      eachPair(newLocal, ({ read, write }) => write(y, pair[op](read(a), read(b)))),
    )
  }
  const [dot, addScaled, scale, multiply, divide] = module.instantiate(arena)

  return {
    create: () => arena.doubles(length),
    dot: (a, b) => dot(a.byteOffset, b.byteOffset),
    addScaled: (y, factor, x) => addScaled(y.byteOffset, factor, x.byteOffset),
    scale: (y, factor) => scale(y.byteOffset, factor),
    multiply: (y, a, b) => multiply(y.byteOffset, a.byteOffset, b.byteOffset),
    divide: (y, a, b) => divide(y.byteOffset, a.byteOffset, b.byteOffset),
  }
}
