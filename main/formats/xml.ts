/** A character by its number, for where it cannot stand as itself. */
export const codePointLabel = (character: string): string =>
  `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`

/** XML has no way to hold most control characters or half a surrogate pair, so they are spelled out. */
export const legalInXml = (text: string): string =>
  text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, codePointLabel)

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** For element text and attributes in double quotes. */
export const escapeXml = (text: string): string => legalInXml(text).replace(/[&<>"]/g, (one) => ENTITIES[one])
