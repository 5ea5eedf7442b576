import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { colourAt } from '../../core/mesh/colour-map.ts'
import { example, simulationOf } from '../run-case.ts'
import { eventually, openApp, pdfText, pixelsOf, textOf } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

describe.skipIf(!chromiumPath)('the first five minutes', { timeout: 300_000 }, () => {
  let browser: Browser
  beforeAll(async () => void (browser = await launchChromium()))
  afterAll(() => browser.close())

  test('a heap, in the light theme', async () => {
    const { page, button, box, tab, go, run, view, shown, figures, download, expectAccessible } =
      await openApp(browser)
    await button(/Wetting a copper heap/).waitFor()
    await expectAccessible()
    await button(/Wetting a copper heap/).click()
    await run()
    // 5.34 L/h/m2 on 15 m² for 20 days.
    expect(await figures()).toContain('Solution applied 38.45 m³')

    await button('Edit').click()
    await button('Schedule').click()
    await box('Schedule 1, irrigation').fill('-8')
    await page.getByRole('cell').getByRole('alert').getByText('out of range').waitFor()
    await page.getByText('Out of date.').waitFor()
    expect(await button('Run').isDisabled()).toBe(true)
    await expectAccessible()
    await box('Schedule 1, irrigation').fill('8')
    await run()
    expect(await figures()).toContain('Solution applied 57.6 m³')

    // The wettest colour spreads as the front moves down.
    const wet: number[] = []
    for (const [frame, time] of [
      [0, '0 d'],
      [4, '1 d'],
      [8, '2 d'],
      [80, '20 d'],
    ]) {
      await box('Time').fill(String(frame))
      await eventually(shown).toContain(`Saturation, At ${time};`)
      wet.push(await pixelsOf(view, colourAt(1), 45))
    }
    expect(wet[0]).toBe(0)
    expect(wet[1]).toBeLessThan(wet[2])
    expect(wet[2]).toBeLessThan(wet[3])
    expect(wet[3]).toBeGreaterThan(20_000)

    await box('Time').fill('0')
    await view.click({ position: { x: 330, y: 200 } })
    await eventually(() => textOf(page.getByRole('figure', { name: 'Probed cell' }))).toContain(
      'Saturation 43.43 %',
    )
    await expectAccessible()
    await box('Time').fill('70')
    await button('Play').click()
    await eventually(shown).toContain('At 20 d')
    await box('Units').selectOption('Field')
    // 57.6 m³ in barrels of 42 gallons.
    await eventually(figures).toContain('Solution applied 362.3 bbl')
    await box('Units').selectOption('As in the case')
    await tab('Summary')
    await box('Notes').fill('Wetter, for the pond')
    await expectAccessible()

    await button('Compare').click()
    await eventually(() => textOf(page.getByRole('table', { name: 'Inputs that differ' }))).toBe(
      'Input Run 1 Run 2 schedule[1].irrigation 5.34 L/h/m2 8 L/h/m2',
    )
    expect(await textOf(page.getByRole('table', { name: 'Results' }))).toContain(
      'Solution applied (m³) 38.45 57.6 (+19.2)',
    )
    for (const line of [
      [0x16, 0x72, 0xb8],
      [0xd9, 0x62, 0x0f],
    ])
      await eventually(() => pixelsOf(page.locator('figure canvas').first(), line)).toBeGreaterThan(200)
    await expectAccessible()

    await go('History')
    await box('Search runs').fill('POND')
    await eventually(() => page.getByRole('rowheader').allInnerTexts()).toEqual([
      expect.stringContaining('Run 2'),
    ])
    await expectAccessible()
    await page.getByRole('link', { name: 'Run 2' }).click()
    await button('Export…').click()
    await expectAccessible()
    const report = await download(() => button('Export').click())
    expect(report.name).toBe('Run-2.pdf')
    expect(await pdfText(report.bytes)).toMatch(/Wetter, for the pond.*57\.6/)
  })

  test('a fireflood, in the dark theme and by keyboard alone', async () => {
    const app = await openApp(browser, { colorScheme: 'dark' })
    const { page, button, box, view, shown, figures, download, expectAccessible } = app
    const { keyboard } = page
    async function reach(target: ReturnType<typeof box>, ...keys: string[]) {
      await target.waitFor()
      for (
        let presses = 0;
        !(await target.evaluate((element) => element === document.activeElement));
        presses++
      ) {
        expect(presses, `Tab never reaches ${target}`).toBeLessThan(150)
        await keyboard.press('Tab')
      }
      for (const key of keys) await keyboard.press(key)
    }
    async function run() {
      await app.ready()
      await keyboard.press('Control+Enter')
      await app.status('Finished')
    }

    await reach(button(/Oxygen into a heavy-oil sand \(Coats 1980, Run 6\)/))
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(17, 21, 27)')
    await expectAccessible()
    await keyboard.press('Enter')
    await run()
    await keyboard.press('Control+2')
    await reach(button('Schedule'), 'Enter')
    await reach(box('Schedule 1, injector, rate'))
    await keyboard.type('250')
    await app.ready()
    await expectAccessible()
    await run()

    // The same case, solved here, gives the numbers that the screen must show.
    const events = [
      ...simulationOf(example('oxygen-fireflood'), {
        settings: ['schedule[1].injector.rate=250 lbmol/d'],
      }).run(),
    ]
    const frames = events.flatMap((event) => (event.type === 'frame' ? [[...event.frame.fields[0]]] : []))
    const fahrenheit = (kelvin: number) => Number((1.8 * kelvin - 459.67).toPrecision(4))
    const [coldest, hottest] = [Math.min(...frames.flat()), Math.max(...frames.flat())]
    const end = events.findLast((event) => event.type === 'end')!
    const recovery = Number(
      (100 * end.outcome.figures.find(({ name }) => name === 'oilRecovery')!.value).toPrecision(4),
    )
    expect(await figures()).toContain(`Oil recovered, by volume ${recovery} %`)

    await reach(box('View'), 'ArrowDown')
    await reach(view, 'Enter')
    await reach(box('Time'), 'Home', 'PageUp', 'PageUp', 'PageUp', 'PageUp', 'PageUp')
    await eventually(shown).toBe(
      `Temperature, At 80 d; colours from ${fahrenheit(coldest)} °F to ${fahrenheit(hottest)} °F`,
    )
    for (const kelvin of frames[160])
      expect(await pixelsOf(view, colourAt((kelvin - coldest) / (hottest - coldest)))).toBeGreaterThan(3000)
    const probe = page.getByRole('figure', { name: 'Probed cell' })
    const cell = Math.floor(Number(/at \(([\d.]+),/.exec(await textOf(probe))![1]) / 16.4)
    await eventually(() => textOf(probe)).toContain(`Temperature ${fahrenheit(frames[160][cell])} °F`)
    expect(
      await pixelsOf(page.getByRole('figure', { name: 'Profile' }).locator('canvas'), [0x5c, 0xb2, 0xf0], 25),
    ).toBeGreaterThan(200)
    await expectAccessible()

    await reach(page.getByRole('tab', { name: 'Fields' }), 'ArrowRight')
    // 250 lbmol/d for 160 days.
    await eventually(() => textOf(page.getByRole('figure', { name: 'Components injected' }))).toContain(
      'O2 40 000 lbmol',
    )
    await expectAccessible()
    await keyboard.press('End')
    await keyboard.press('Control+e')
    const report = await download(() => reach(button('Export'), 'Enter'))
    expect(await pdfText(report.bytes)).toContain(String(recovery))
    await reach(button('Compare'), 'Enter')
    await eventually(() => textOf(page.getByRole('table', { name: 'Inputs that differ' }))).toBe(
      'Input Run 1 Run 2 schedule[1].injector.rate 300 lbmol/d 250 lbmol/d',
    )
    await expectAccessible()
  })
})
