import { createRequire } from 'node:module'

/**
 * Loads or finds a file in an installed package, out of the bundler's sight. Fonts and WebAssembly are not
 * code, and fontkit and pdfmake read data that lie beside their own files, so none of them can be bundled.
 */
export const installed = createRequire(import.meta.url)
