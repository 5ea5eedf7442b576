import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, test } from 'vitest'
import { example } from '../run-case.ts'
import { eventually, openApp, textOf } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

describe.skipIf(!chromiumPath)('fine structure in the app', () => {
  let browser: Browser
  beforeAll(async () => void (browser = await launchChromium()))
  afterAll(() => browser.close())

  test('zooming in shows the rebuilt field, and zooming out the coarse one again', async () => {
    const app = await openApp(browser)
    await app.importCase(example('hot-lumps'))
    await app.run()
    await eventually(app.shown).toContain('At 60 d; zoom in for the fine field')
    for (let press = 0; press < 8; press++) await app.view.press('+')
    await eventually(app.shown).toContain('At 60 d; fine field, rebuilt')
    await app.button('Reset the view').click()
    await eventually(app.shown).toContain('zoom in')
  })

  test("one action puts a cell's results into a copy of a heap", async () => {
    const app = await openApp(browser)
    await app.importCase(example('heap-wetting'))
    await app.ready()
    await app.go('Start')
    await app.importCase(example('lumpy-ore-cell'))
    await app.run()
    await app.button('Use in a case…').click()
    await app.button('Make the copy').click()
    await eventually(() => textOf(app.page.getByRole('dialog'))).toMatch(
      /ore\.permeability is now .* Not carried over/,
    )
    await app.expectAccessible()
    await app.button('Open the copy').click()
    await app.ready()
  })
})
