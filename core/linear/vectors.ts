import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  boundsOfPart,
  f64,
  forRange,
  i32,
  pair,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder, type ValueType } from '../kernels/module-builder.ts'

/** Pairs that each pass of a loop takes, so that the additions of a sum overlap. Vectors are padded to it. */
const UNROLLED = 4
const STRIDE = 16 * UNROLLED
/** Doubles between the sums of different parts: two cache lines. */
const SUM_SPACING = 16

type Vector = Float64Array

/**
 * Generated operations on vectors of one length in one arena, fused as GMRES uses them. Each vector must be a
 * whole array of the arena, whose padding of zeros the loops run into.
 */
export interface Vectors {
  /** y ← weights · (a + factor · y); returns y · y */
  weigh(y: Vector, factor: number, a: Vector, weights: Vector): number
  /** y ← factor · y, and z ← y / weights */
  normalise(y: Vector, factor: number, z: Vector, weights: Vector): void
  /** y ← weights · y; returns y · z */
  weighAndDot(y: Vector, weights: Vector, z: Vector): number
  /** y ← y + factor · x; returns y · z */
  addAndDot(y: Vector, factor: number, x: Vector, z: Vector): number
}

interface Access {
  readonly read: (vector: Local) => Code
  /** Stores the value, which `written` then gives. */
  readonly write: (vector: Local, value: Code) => Code
  readonly written: Code
  readonly addToSum: (value: Code) => Code
}

/** To be called once a factor that was not finite may have reached the padding. */
export function clearPadding({ buffer, byteOffset, byteLength }: Vector): void {
  new Uint8Array(buffer, byteOffset + byteLength, (STRIDE - (byteLength % STRIDE)) % STRIDE).fill(0)
}

export function generateVectors(arena: Arena, length: number): Vectors {
  const { parts } = arena.team
  const sums = arena.doubles(SUM_SPACING * parts)
  const module = new ModuleBuilder()

  function define(name: string, types: ValueType[], body: (operands: Local[], access: Access) => Code) {
    module.define(name, ['i32', ...types], [], ([part, ...operands], newLocal) => {
      const [offset, end] = integers(2, newLocal)
      const value = newLocal('pair')
      const totals = Array.from({ length: UNROLLED }, () => newLocal('pair'))
      const passes = i32.constant(Math.ceil((8 * length) / STRIDE))
      const [from, to] = boundsOfPart(passes, part.get, i32.constant(parts)).map((pass) =>
        i32.multiply(pass, i32.constant(STRIDE)),
      )
      const pass = totals.map((total, at) =>
        body(operands, {
          read: (vector) => pair.load(i32.add(vector.get, offset.get), 16 * at),
          write: (vector, code) => pair.store(i32.add(vector.get, offset.get), value.tee(code), 16 * at),
          written: value.get,
          addToSum: (code) => total.set(pair.add(total.get, code)),
        }),
      )
      return [
        end.set(to),
        forRange(offset, from, end.get, pass, STRIDE),
        value.set(totals.map(({ get }) => get).reduce((a, b) => pair.add(a, b))),
        f64.store(
          addressOf(i32.constant(sums.byteOffset), part.get, 8 * SUM_SPACING),
          f64.add(pair.lane(0, value.get), pair.lane(1, value.get)),
        ),
      ]
    })
  }

  const { add, multiply } = pair
  const withFactor: ValueType[] = ['i32', 'f64', 'i32', 'i32']
  define('weigh', withFactor, ([y, factor, a, weights], { read, write, written, addToSum }) => [
    write(y, multiply(read(weights), add(read(a), multiply(pair.both(factor.get), read(y))))),
    addToSum(multiply(written, written)),
  ])
  // The padding would give 0 / 0.
  const least = pair.constant(1e-300)
  define('normalise', withFactor, ([y, factor, z, weights], { read, write, written }) => [
    write(y, multiply(pair.both(factor.get), read(y))),
    write(z, pair.divide(written, add(read(weights), least))),
  ])
  define('weighAndDot', ['i32', 'i32', 'i32'], ([y, weights, z], { read, write, written, addToSum }) => [
    write(y, multiply(read(weights), read(y))),
    addToSum(multiply(written, read(z))),
  ])
  define('addAndDot', withFactor, ([y, factor, x, z], { read, write, written, addToSum }) => [
    write(y, add(read(y), multiply(pair.both(factor.get), read(x)))),
    addToSum(multiply(written, read(z))),
  ])
  const [weigh, normalise, weighAndDot, addAndDot] = module.share(arena).jobs

  function sum(): number {
    let total = 0
    for (let part = 0; part < parts; part++) total += sums[SUM_SPACING * part]
    return total
  }
  return {
    weigh(y, factor, a, weights) {
      weigh(y.byteOffset, factor, a.byteOffset, weights.byteOffset)
      return sum()
    },
    normalise(y, factor, z, weights) {
      normalise(y.byteOffset, factor, z.byteOffset, weights.byteOffset)
    },
    weighAndDot(y, weights, z) {
      weighAndDot(y.byteOffset, weights.byteOffset, z.byteOffset)
      return sum()
    },
    addAndDot(y, factor, x, z) {
      addAndDot(y.byteOffset, factor, x.byteOffset, z.byteOffset)
      return sum()
    },
  }
}
