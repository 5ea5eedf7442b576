import { join } from 'node:path'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { colourAt } from '../../core/mesh/colour-map.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'
import { Project } from '../../main/store/project.ts'
import { scratchFolder } from '../main/cli/porefront.ts'
import { box as boxOf, tetrahedra } from '../main/reports/records.ts'
import { COLUMN, ENDLESS } from '../main/store/cases.ts'
import { queued } from '../main/store/recorded.ts'
import { eventually, openApp, pixelsOf, textOf } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

/** A steady run with no series, whose pressure is 100 kPa in the lower half along x, and 300 kPa in the other. */
function homeWithSteadyRun(mesh: ViewMesh): string {
  const home = scratchFolder()
  const project = new Project(join(home, 'Pad.porefront'), 'create')
  const xs = mesh.centres.filter((_, at) => at % 3 === 0)
  const middle = xs.reduce((a, b) => a + b) / xs.length
  const fields = [{ name: 'p', label: 'Pressure', kind: 'pressure' } as const]
  const id = queued(project, { mesh, cells: xs.length, fields, series: [], frames: 1, duration: 0 })
  const counts = { time: 0, steps: 0, newtonIterations: 0, linearIterations: 0, cuts: 0 }
  project.recorder.append(id, {
    time: 0,
    frames: [{ time: 0, series: [], fields: [xs.map((x) => (x < middle ? 1e5 : 3e5))] }],
    outcome: { status: 'finished', ...counts, warnings: [], balances: [], figures: [] },
  })
  project.close()
  return home
}

describe.skipIf(!chromiumPath)('viewing', () => {
  let browser: Browser
  beforeAll(async () => void (browser = await launchChromium()))
  afterAll(() => browser.close())

  test.each([
    ['100,000 hexahedra', () => boxOf(100, 50, 20)],
    ['tetrahedra', () => tetrahedra(boxOf(4, 3, 2))],
  ])('a steady field on %s is drawn, probed, bounded, sliced and saved', async (_, mesh) => {
    const { page, button, box, go, view, shown, download } = await openApp(browser, {
      home: homeWithSteadyRun(mesh()),
    })
    const drawn = async () =>
      Promise.all([0, 1].map(async (share) => (await pixelsOf(view, colourAt(share))) > 500))
    await go('History')
    await page.getByRole('link', { name: 'Run 1' }).click()
    await eventually(shown).toBe('Pressure, Steady state; colours from 100 kPa to 300 kPa')
    expect(await page.getByRole('tab').allInnerTexts()).toEqual(['Fields', 'Summary', 'Input'])
    await box('View').selectOption('Top')
    await eventually(drawn).toEqual([true, true])
    await box('View').selectOption('Side')
    await eventually(drawn).toEqual([false, true])
    await view.click({ position: { x: 500, y: 260 } })
    await page.getByText('Pressure 300 kPa at').waitFor()

    await button('Slices and thresholds').click()
    await box('Highest value shown').fill('200')
    await eventually(drawn).toEqual([true, false])
    await box('Lowest value shown').fill('150')
    await eventually(drawn).toEqual([false, false])
    // Limits typed in kPa must not come to mean psi.
    await box('Units').selectOption('Field')
    await eventually(shown).toContain('14.5 psi to 43.51 psi')
    expect(await box('Highest value shown').inputValue()).toBe('')
    await box('Slice').selectOption('Slice at x')
    await box('Place of the slice').fill('10')
    await eventually(drawn).toEqual([true, false])
    const picture = await download(() => button('Save the view as PNG').click())
    expect([picture.name, picture.bytes.toString('latin1', 1, 4)]).toEqual(['Run 1 Pressure.png', 'PNG'])
  })

  test('a run grows on screen, can be cancelled, and survives the death of the app', async () => {
    const first = await openApp(browser)
    const { page, button, go, status, shown } = first
    const hasGrown = async () => !(await shown())?.includes('At 0 d')
    await first.importCase(ENDLESS)
    await button('Run').click()
    await eventually(hasGrown).toBe(true)
    await page.getByRole('progressbar', { name: 'Progress of Run 1' }).waitFor()
    await first.expectAccessible()
    await go('Case')
    await button('Run').click()
    await status('Queued')
    await button('Cancel Run 1').click()
    await eventually(hasGrown).toBe(true)
    await first.server.stop('SIGKILL')
    await page.getByText('Porefront no longer answers.').first().waitFor()
    await page.close()
    // The browser reports the connections that broke.
    expect(first.errors.splice(0).filter((error) => !error.includes('net::ERR_'))).toEqual([])

    const second = await openApp(browser, { home: first.home })
    await second.go('History')
    await eventually(() => textOf(second.page.getByRole('table'))).toMatch(
      /Run 2 .*Interrupted.*Run 1 .*Cancelled/,
    )
    await second.page.getByRole('link', { name: 'Run 2' }).click()
    await second.page.getByText(/The results reach [\d.]+ d of 400 d/).waitFor()
    await eventually(second.shown).toMatch(/Saturation, At (?!0 d)/)
  })

  test('without WebGL it says so, and the charts stay', async () => {
    const plain = await launchChromium(['--disable-3d-apis'])
    onTestFinished(() => plain.close())
    const { page, importCase, run, figures } = await openApp(plain)
    await importCase(COLUMN)
    await run()
    await page.getByText('WebGL is not available').waitFor()
    expect(await figures()).toContain('Solution applied 0.24 m³')
    await eventually(() =>
      pixelsOf(page.getByRole('figure', { name: 'Profile' }).locator('canvas'), [0x16, 0x72, 0xb8], 25),
    ).toBeGreaterThan(50)
  })
})
