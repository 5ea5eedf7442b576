/** Bytes of WebAssembly, nested freely and flattened once. An instruction's operands come before it. */
export type Code = number | readonly Code[]

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)]
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)]
}

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)]
const unary = (opcode: Code) => (a: Code) => [a, opcode] as Code
const binary = (opcode: Code) => (a: Code, b: Code) => [a, b, opcode] as Code
const load = (opcode: Code, alignment: number) => {
  return (address: Code, offset = 0): Code => [address, opcode, alignment, unsigned(offset)]
}
const store = (opcode: Code, alignment: number) => {
  return (address: Code, value: Code, offset = 0): Code => [
    address,
    value,
    opcode,
    alignment,
    unsigned(offset),
  ]
}
const twice = (lane: ArrayBufferView): Code => {
  const bytes = [...new Uint8Array(lane.buffer)]
  return [simd(0x0c), bytes, bytes]
}

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value | 0)],
  load: load(0x28, 2),
  store: store(0x36, 2),
  add: binary(0x6a),
  subtract: binary(0x6b),
  multiply: binary(0x6c),
  divide: binary(0x6e),
  less: binary(0x48),
}

export const f64 = {
  constant: (value: number): Code => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]],
  load: load(0x2b, 3),
  store: store(0x39, 3),
  abs: unary(0x99),
  add: binary(0xa0),
  subtract: binary(0xa1),
  multiply: binary(0xa2),
  divide: binary(0xa3),
  less: binary(0x63),
}

/** Two doubles side by side. */
export const pair = {
  constant: (value: number): Code => twice(Float64Array.of(value)),
  bits: (value: bigint): Code => twice(BigUint64Array.of(value)),
  load: load(simd(0x00), 3),
  loadBoth: load(simd(0x0a), 3),
  /** Fills the low lane and clears the high one. */
  loadLow: load(simd(0x5d), 3),
  loadHigh: (address: Code, low: Code, offset = 0): Code => [
    address,
    low,
    simd(0x57),
    3,
    unsigned(offset),
    1,
  ],
  store: store(simd(0x0b), 3),
  storeLane: (lane: number, address: Code, value: Code, offset = 0): Code => {
    return [address, value, simd(0x5b), 3, unsigned(offset), lane]
  },
  /** Two 32-bit floats in memory, widened. */
  loadSingles: (address: Code, offset = 0): Code => [load(simd(0x5d), 2)(address, offset), simd(0x5f)],
  /** The low lane, or both, rounded to 32 bits. */
  storeSingles: (lanes: number, address: Code, value: Code, offset = 0): Code => {
    return [address, value, simd(0x5e), simd(lanes === 1 ? 0x5a : 0x5b), 2, unsigned(offset), 0]
  },
  both: unary(simd(0x14)),
  lane: (lane: number, a: Code): Code => [a, simd(0x21), lane],
  /** One lane of `a` in both; `a` must be cheap, since it is read twice. */
  spread: (lane: number, a: Code): Code => {
    return [a, a, simd(0x0d), Array.from({ length: 16 }, (_, byte) => 8 * lane + (byte % 8))]
  },
  /** One lane of `a`, then the same lane of `b`. */
  zip: (lane: number, a: Code, b: Code): Code => {
    return [
      a,
      b,
      simd(0x0d),
      Array.from({ length: 16 }, (_, byte) => 8 * lane + (byte % 8) + (byte < 8 ? 0 : 16)),
    ]
  },
  add: binary(simd(0xf0)),
  subtract: binary(simd(0xf1)),
  multiply: binary(simd(0xf2)),
  divide: binary(simd(0xf3)),
  abs: unary(simd(0xec)),
  negate: unary(simd(0xed)),
  sqrt: unary(simd(0xef)),
  nearest: unary(simd(0x94)),
  /** These two return `a` if it is NaN. */
  min: binary(simd(0xf6)),
  max: binary(simd(0xf7)),
  equal: binary(simd(0x47)),
  less: binary(simd(0x49)),
  /** Takes the value if true, the value if false, then the mask. */
  select: (ifTrue: Code, ifFalse: Code, mask: Code): Code => [ifTrue, ifFalse, mask, simd(0x52)],
  and: binary(simd(0x4e)),
  andNot: binary(simd(0x4f)),
  or: binary(simd(0x50)),
  xor: binary(simd(0x51)),
  shiftLeft: (a: Code, bits: number): Code => [a, i32.constant(bits), simd(0xcb)],
  shiftRight: (a: Code, bits: number): Code => [a, i32.constant(bits), simd(0xcd)],
}

/** For scalars; the condition is an i32. */
export const choose = (condition: Code, ifTrue: Code, ifFalse: Code): Code => [
  ifTrue,
  ifFalse,
  condition,
  0x1b,
]
export const when = (condition: Code, body: Code): Code => [condition, 0x04, 0x40, body, 0x0b]
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)]

/** Tests at the foot of the loop, which saves a jump each time round. */
export function repeatWhile(condition: Code, body: Code): Code {
  return when(condition, [0x03, 0x40, body, condition, 0x0d, 0, 0x0b])
}

export interface Local {
  readonly get: Code
  set(value: Code): Code
  /** Sets it and leaves the value on the stack. */
  tee(value: Code): Code
}

export function local(index: number): Local {
  const at = unsigned(index)
  return { get: [0x20, at], set: (value) => [value, 0x21, at], tee: (value) => [value, 0x22, at] }
}

export const increase = (counter: Local, by: number): Code =>
  counter.set(i32.add(counter.get, i32.constant(by)))

/** base + index · stride */
export function addressOf(base: Code, index: Code, stride: number): Code {
  return i32.add(base, i32.multiply(index, i32.constant(stride)))
}

/** Runs `body` with `counter` going from `from` up to, and not including, `to`. */
export function forRange(counter: Local, from: Code, to: Code, body: Code, step = 1): Code {
  return [counter.set(from), repeatWhile(i32.less(counter.get, to), [body, increase(counter, step)])]
}

/** Where an array holds an element. */
export const slotOf = (array: Int32Array | Float64Array, index: Code): Code =>
  addressOf(i32.constant(array.byteOffset), index, array.BYTES_PER_ELEMENT)

export const itemOf = (array: Int32Array, index: Code, ahead = 0): Code =>
  i32.load(i32.multiply(index, i32.constant(4)), array.byteOffset + 4 * ahead)

/** Where a part of `count` items begins and ends, as `startOfPart` has it. */
export function boundsOfPart(count: Code, part: Code, parts: Code): [from: Code, to: Code] {
  const start = (index: Code) => i32.divide(i32.multiply(count, index), parts)
  return [start(part), start(i32.add(part, i32.constant(1)))]
}

/** Sets bytes to zero. */
export const clear = (address: Code, bytes: Code): Code => [address, i32.constant(0), bytes, 0xfc, 11, 0]
