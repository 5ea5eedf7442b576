import { decode, encode, ExtensionCodec } from '@msgpack/msgpack'

export const bytesOf = (values: ArrayBufferView): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength)

/** Copies, since bytes cut from a larger buffer need not be aligned. */
export const doublesOf = (bytes: Uint8Array): Float64Array => new Float64Array(new Uint8Array(bytes).buffer)

/** The type numbers are part of the project file's format. */
function typedArrays(): ExtensionCodec {
  const codec = new ExtensionCodec()
  codec.register({
    type: 1,
    encode: (value) => (value instanceof Float64Array ? bytesOf(value) : null),
    decode: doublesOf,
  })
  codec.register({
    type: 2,
    encode: (value) => (value instanceof Int32Array ? bytesOf(value) : null),
    decode: (bytes) => new Int32Array(new Uint8Array(bytes).buffer),
  })
  return codec
}

/** MessagePack, which unlike JSON keeps typed arrays, infinities and what is not a number. */
export const pack = (value: unknown): Uint8Array<ArrayBuffer> =>
  encode(value, { extensionCodec: typedArrays(), ignoreUndefined: true })

export const unpack = (bytes: Uint8Array): unknown => decode(bytes, { extensionCodec: typedArrays() })
