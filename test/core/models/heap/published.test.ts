import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { wettingErrors as missesOf } from '../../../../core/studies/verification/cariaga.ts'
import { DAY, example, expectClose, finished } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

function wettingErrors(text: string, settings: string[] = []) {
  const run = finished(text, { settings })
  return { run, ...missesOf(run.at) }
}

testWithShared('the heap of Cariaga et al. wets as the reference does, and conserves its solution', () => {
  const { run, saturation, drained } = wettingErrors(
    readFileSync(sharedPath('cases/heap-wetting.yaml'), 'utf8'),
  )
  expect(saturation).toBeLessThan(0.015)
  expect(drained).toBeLessThan(0.15)

  const applied = (5.34e-3 / 3600) * 15 * 20 * DAY
  const gained = run.at('solution.held') - run.at('solution.held', 0)
  expectClose(run.at('solution.applied'), applied, 1e-12)
  expectClose(run.at('solution.drained') + run.at('solution.runoff') + gained, applied, 1e-8)
  expectClose(run.at('solution.held', 0), 100 * 0.33 * 0.4343, 1e-12)
  for (const time of run.times) {
    expect(Math.min(...run.field('saturation', time))).toBeGreaterThan(0)
    expect(Math.max(...run.field('saturation', time))).toBeLessThan(0.71)
  }
})

test('finer cells and steps come closer to the reference', () => {
  const [coarse, fine] = [1, 2].map((level) =>
    wettingErrors(example('heap-wetting').replace(/^air:.*\n/m, ''), [
      `geometry.cellSize=${0.2 / level} m`,
      `numerics.timeAccuracy=${level ** 2}`,
    ]),
  )
  expect(fine.saturation).toBeLessThan(coarse.saturation)
  expect(fine.drained).toBeLessThan(coarse.drained)
})

/** Depth [m] at which a water content that falls with depth passes `level`. */
function frontDepth(profile: number[][], level: number) {
  const below = profile.findIndex(([, content]) => content < level)
  const [[z0, c0], [z1, c1]] = [profile[below - 1], profile[below]]
  return z0 + ((z1 - z0) * (c0 - level)) / (c0 - c1)
}

testWithShared("ponded infiltration into a caisson is within 3 % of HYDRUS-1D's", () => {
  const nodes = readFileSync(sharedPath('data/heap/hydrus/caisson-infiltration/NOD_INF.OUT'), 'latin1')
  const profiles = nodes
    .split(/^ Time:/m)
    .slice(1)
    .map((block) => ({
      hours: parseFloat(block),
      profile: [...block.matchAll(/^ *\d+ +(\S+) +\S+ +(\S+) +\S/gm)].map(([, z, content]) => [
        -z / 100,
        +content,
      ]),
    }))
  expect(profiles.map(({ hours }) => hours)).toEqual([0, 1, 2, 4, 5])
  const run = finished({
    model: 'heap',
    geometry: { shape: 'column', height: '600 cm', cellSize: '1 cm' },
    ore: {
      porosity: 0.3308,
      hydraulicConductivity: '25 cm/h',
      retention: { law: 'van-genuchten', alpha: '0.01433 1/cm', n: 1.506 },
    },
    initial: { head: '-729.7 cm' },
    schedule: [{ for: '5 h', pond: '0 m' }],
    report: { every: '1 h' },
  })

  const held = (profile: number[][]) =>
    profile.slice(1).reduce((sum, [z, c], at) => sum + ((z - profile[at][0]) * (c + profile[at][1])) / 2, 0)
  // HYDRUS starts with its top node already wet, so its store is measured from the dry ore below.
  const dry = 6 * profiles[0].profile.at(-1)![1]
  for (const { hours, profile } of profiles.slice(1)) {
    const contents = run.field('waterContent', 3600 * hours)
    const ours = run
      .centres(2)
      .map((z, cell) => [6 - z, contents[cell]])
      .reverse()
    expectClose(run.at('solution.applied', 3600 * hours), held(profile) - dry, 0.03, `intake at ${hours} h`)
    expectClose(frontDepth(ours, 0.215), frontDepth(profile, 0.215), 0.03, `front at ${hours} h`)
  }
  // The gap grows because HYDRUS's late intake is 4 % under Ks, which a ponded soil cannot fall below.
  expectClose(run.at('solution.appliedRate') * 3600, 0.25, 1e-3)
})
