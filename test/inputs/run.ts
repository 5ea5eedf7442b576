import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ignoredInputs } from './ignored-inputs.ts'

const FOLDER = join(import.meta.dirname, '../../assets/examples')
const wanted = process.argv.slice(2)
const all = readdirSync(FOLDER).flatMap((name) => /(.*)\.yaml$/.exec(name)?.[1] ?? [])

for (const name of wanted.length > 0 ? wanted : all) {
  const { changed, refused, ignored } = ignoredInputs(join(FOLDER, `${name}.yaml`))
  console.log(
    `${name}: ${changed} change a result, ${refused.length} cannot change alone, ${ignored.length} change nothing`,
  )
  for (const path of ignored) console.log(`  ${path}`)
  if (ignored.length > 0) process.exitCode = 1
}
