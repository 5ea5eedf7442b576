import { readFileSync } from 'node:fs'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { example, examplePath, expectClose } from '../run-case.ts'
import { eventually, openApp, pdfText, pixelsOf, textOf } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

const COLUMN = `${example('column-fit').replace(/^measured:[^]*/m, '')}numerics: { timeAccuracy: 0.3 }\n`
const LAB = readFileSync(examplePath('x').replace('x.yaml', 'data/column-test.csv'), 'utf8')

describe.skipIf(!chromiumPath)('studies in the app', { timeout: 300_000 }, () => {
  let browser: Browser
  beforeAll(async () => void (browser = await launchChromium()))
  afterAll(() => browser.close())

  test("from the lab's file to a fit, its report, and a field case", async () => {
    const { page, button, box, go, tab, ready, status, choose, importCase, download, expectAccessible } =
      await openApp(browser)
    await button(/Recovery forecast/).click()
    await ready()
    await go('Start')
    await importCase(COLUMN)
    await ready()

    await button('Measured data…').click()
    await choose(button('Choose CSV, TSV or XLSX…'), { 'odd.csv': 'Days;Cu (%)\n10;16.169\n20;38.200\n' })
    await box('Cu (%) measures').selectOption('Recovery: Cu recovered')
    await page.getByRole('alert').getByText('could be 16.169 or 16169').waitFor()
    expect(await button('Add to the case').isDisabled()).toBe(true)
    await box('Paste cells').evaluate(
      (input, cells) => {
        const clipboardData = new DataTransfer()
        clipboardData.setData('text/plain', cells)
        input.dispatchEvent(new ClipboardEvent('paste', { clipboardData }))
      },
      LAB.replaceAll(',', '\t').replaceAll('.', ','),
    )
    await box('Cu recovered (%) measures').selectOption('Recovery: Cu recovered')
    await page.getByRole('dialog').getByRole('figure', { name: 'Recovery' }).locator('canvas').waitFor()
    await expectAccessible()
    await button('Add to the case').click()
    await ready()
    expect(await textOf(page.getByLabel('Preview'))).not.toContain('odd.csv')

    await button('Study…').click()
    for (const path of ['parameters.k', 'minerals.oxide.leachable']) await box(path).check()
    await box('minerals.oxide.leachable to').fill('100')
    await expectAccessible()
    await button('Set it up').click()
    await ready()
    await expectAccessible()
    await button('Run study').click()
    await status('Finished')
    const fitted = await textOf(page.getByRole('group', { name: 'Fitted values' }))
    // The data were made with 88 %.
    const leachable = /leachable 75 % ([\d.]+) %/.exec(fitted)[1]
    expectClose(Number(leachable), 88, 0.04)
    await page.getByRole('figure', { name: /Residuals of Cu recovered/ }).waitFor()
    await expectAccessible()
    await tab('Charts')
    await page.getByRole('figure', { name: 'Recovery' }).getByText('Cu recovered (Pasted.tsv)').waitFor()

    await button('Export…').click()
    const { bytes } = await download(() => button('Export').click())
    expect(await pdfText(bytes)).toMatch(
      new RegExp(`Residuals of Cu recovered.*Fitted values.* ${leachable} %`),
    )

    await button(/Use in a case/).click()
    await page.getByRole('dialog').getByLabel('Case').selectOption('Recovery forecast with error bands')
    await button('Make the copy').click()
    await button('Open the copy').click()
    await tab('YAML')
    await eventually(() => textOf(page.locator('.cm-content'))).toContain(
      `leachable: ${leachable.slice(0, 4)}`,
    )
  })

  test('a tornado has a bar for each input', async () => {
    const { page, button, ready, status, importCase, expectAccessible } = await openApp(browser, {
      colorScheme: 'dark',
    })
    const vary = [
      '{ path: parameters.k, from: 1e-4 m3/mol/d, to: 5e-4 m3/mol/d }',
      '{ path: minerals.oxide.leachable, from: 70 %, to: 80 % }',
    ]
    await importCase(`${COLUMN}study: { kind: tornado, results: [recovery.Cu], vary: [${vary.join()}] }\n`)
    await ready()
    await button('Run study').click()
    await status('Finished')
    const chart = page.getByRole('figure', { name: /What moves/ })
    const colours = await chart
      .locator('.swatch')
      .evaluateAll((all) => all.map((one) => getComputedStyle(one).backgroundColor.match(/\d+/g).map(Number)))
    expect(colours).toHaveLength(2)
    for (const colour of colours)
      await eventually(() => pixelsOf(chart.locator('canvas'), colour)).toBeGreaterThan(1000)
    await expectAccessible()
  })

  test('methods are compared with one click, and streamlines are drawn', async () => {
    const { page, button, go, run, view, ready, status, importCase, expectAccessible } =
      await openApp(browser)
    await importCase(example('tracer-strip').replace('[200, 4]', '[40, 2]'))
    await ready()
    await button('Compare methods').click()
    await status('Finished')
    const members = page.getByRole('group', { name: 'Members' })
    expect(await textOf(members)).toMatch(
      /^Method .*Overshoot.*Undershoot.* Balance Steps Time taken fv .* ldg /i,
    )
    expect(await members.getByRole('row').count()).toBe(13)
    await expectAccessible()

    await go('Start')
    await importCase(example('hot-water-streamlines'))
    await run()
    await eventually(() => view.count()).toBe(1)
    await expectAccessible()
    const before = await view.screenshot()
    await button('Streamlines, at the last time').click()
    await eventually(async () => before.equals(await view.screenshot())).toBe(false)
  })

  test('a published case is verified, and the report has its numbers', async () => {
    const { page, button, go, download, expectAccessible } = await openApp(browser)
    await go('Verify')
    await button(/In-situ combustion/).click()
    await button('Run this case').click()
    await button(/Coats.*Passed/).waitFor()
    await page.getByText('Only the figures that are met').waitFor()
    // The paper prints 97.18 % for Run 6.
    expect(await textOf(page.getByRole('group', { name: 'Checks' }))).toMatch(
      /Run 6: oil recovered, % 97.18 97.1 9[67]\.\d+ from 96 to 98.2 ok/,
    )
    await expectAccessible()
    const { bytes } = await download(() => button('Export PDF').click())
    expect(await pdfText(bytes)).toMatch(
      /(\d+) of \1 checks passed.*five-spot recovers.*Run 6: oil recovered, % 97.18/,
    )
    await button('Run all').click()
    await button('Stop').click()
    await button('Run all').waitFor()
  })
})
