import { randomUUID } from 'node:crypto'
import { rename, rm, writeFile } from 'node:fs/promises'
import { explainStorageError } from '../store/storage-errors.ts'

/** By way of a new file, so that a failure leaves the old one as it was. */
export async function writeWholeFile(path: string, data: Uint8Array | string): Promise<void> {
  const partial = `${path}.${randomUUID().slice(0, 8)}.part`
  try {
    await writeFile(partial, data, { flag: 'wx' })
    await rename(partial, path)
  } catch (error) {
    await rm(partial, { force: true })
    throw explainStorageError(error, path)
  }
}
