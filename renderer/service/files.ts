import type { Delivery, NamedBytes } from '../../main/service/api.ts'
import { ask } from './client.ts'
import { announce } from './notices.ts'

/** None if the user backs out. */
export async function chooseFiles(hasDialogs: boolean): Promise<NamedBytes[]> {
  if (hasDialogs) return ask('chooseFiles', {})
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve
    input.click()
  })
  return Promise.all(
    [...(input.files ?? [])].map(async (file) => ({
      fileName: file.name,
      bytes: new Uint8Array(await file.arrayBuffer()),
    })),
  )
}

/** ms for which the browser may still be reading a download. */
const DOWNLOAD_TIME = 60_000

export function receive(delivery: Delivery): void {
  if (delivery === null) return
  if ('savedAs' in delivery) {
    announce(`Saved as ${delivery.savedAs}`)
    return
  }
  const href = URL.createObjectURL(new Blob([new Uint8Array(delivery.bytes)]))
  Object.assign(document.createElement('a'), { href, download: delivery.fileName }).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME)
  announce(`Downloaded ${delivery.fileName}`)
}

export async function saveFile(name: string, extension: string, content: Blob | string): Promise<void> {
  const bytes = new Uint8Array(await new Blob([content]).arrayBuffer())
  receive(
    await ask('saveFile', { fileName: `${Array.from(name).slice(0, 60).join('')}.${extension}`, bytes }),
  )
}
