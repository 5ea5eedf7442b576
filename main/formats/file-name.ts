/** Windows keeps these for devices, whatever follows them. */
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])$/i

/** At four bytes a character, this leaves room for an ending within the usual 255 bytes. */
const MAX_CHARACTERS = 50

/** The letters and digits of a name, in any script, joined by hyphens: a file name on every system. */
export function safeFileStem(name: string): string {
  const words = name.normalize('NFC').match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? ['unnamed']
  const stem = Array.from(words.join('-')).slice(0, MAX_CHARACTERS).join('').replace(/-$/, '')
  return DEVICE.test(stem) ? `${stem}-run` : stem
}
