import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { errorsAgainstFlow, writePeerProblem } from '../../bench/peer-problems.ts'
import { scratchFolder } from '../../main/cli/porefront.ts'
import { finished } from '../../run-case.ts'
import { testWithShared } from '../../shared-data.ts'

for (const name of ['hotwater', 'waterflood'] as const) {
  testWithShared(`${name} on 10,240 cells produces what OPM Flow does in fine steps`, () => {
    const folder = scratchFolder()
    const run = finished(readFileSync(writePeerProblem(name, folder).path, 'utf8'), {
      readFile: (file) => readFileSync(join(folder, file), 'utf8'),
    })
    const { oil, water } = errorsAgainstFlow(name, run.series)
    expect(oil).toBeLessThan(0.015)
    expect(water).toBeLessThan(0.03)
    // Flow takes 11 a solve on hot water.
    expect(run.outcome.linearIterations / run.outcome.newtonIterations).toBeLessThan(8)
  })
}
