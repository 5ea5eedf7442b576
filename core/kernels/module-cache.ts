/** Enough for all the modules of a few cases. */
const KEPT = 48

const recent: { bytes: Uint8Array; module: WebAssembly.Module }[] = []

/** Constants are in memory and not in the code, so the members of a study come to the same bytes and share a module. */
export function compiledModule(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const at = recent.findIndex(
    (one) => one.bytes.length === bytes.length && one.bytes.every((byte, place) => byte === bytes[place]),
  )
  const [entry] = at < 0 ? [{ bytes, module: new WebAssembly.Module(bytes) }] : recent.splice(at, 1)
  if (recent.unshift(entry) > KEPT) recent.pop()
  return entry.module
}
