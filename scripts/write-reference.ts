import { writeFileSync } from 'node:fs'
import { caseReference } from './case-reference.ts'

writeFileSync(new URL('../docs/case-reference.md', import.meta.url), caseReference())
