import { describe, expect, onTestFinished, test } from 'vitest'
import { COLUMN } from '../main/store/cases.ts'
import { openApp } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

describe.skipIf(!chromiumPath)('continuing', () => {
  test('a finished run goes on once its schedule is longer', async () => {
    const browser = await launchChromium()
    onTestFinished(() => browser.close())
    const { page, button, tab, importCase, run, ready, status, figures, expectAccessible } =
      await openApp(browser)
    await importCase(COLUMN)
    await run()
    await button('Continue…').click()
    await page.getByText('This goes on from “Run 1” at 1 d.').waitFor()
    await expectAccessible()
    await button('Continue').click()
    await page.getByText(/reached the end of "schedule"/).waitFor()

    await tab('YAML')
    await page.locator('.cm-line', { hasText: 'title' }).click()
    await page.keyboard.press('ControlOrMeta+a')
    await page.keyboard.insertText(COLUMN.replace('for: 1 d', 'for: 2 d'))
    await ready()
    await button('Continue').click()
    await status('Finished')
    // 10 L/h on a square metre for two days.
    expect(await figures()).toContain('0.48')
    await tab('Summary')
    await page.getByText('Goes on from "Run 1" at 1 d.').waitFor({ state: 'attached' })
  })
})
