import { startDesktop } from './desktop.ts'

// Once bundled, this module lies in dist.
startDesktop(import.meta.dirname, process.argv)
