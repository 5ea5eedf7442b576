import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Project } from '../../main/store/project.ts'
import { scratchFolder } from '../main/cli/porefront.ts'
import { NAMES } from '../main/reports/records.ts'
import { COLUMN, ROCK_FILE, withRockFile } from '../main/store/cases.ts'
import { example } from '../run-case.ts'
import { eventually, openApp, pdfText, textOf } from './app.ts'
import { chromiumPath, launchChromium } from './chromium.ts'

/** The text of the newest case, as the project file has it. */
async function savedIn(home: string): Promise<string> {
  const project = new Project(join(home, 'Pad.porefront'), 'read')
  const { text } = project.cases.get(project.cases.list()[0].id)
  project.close()
  return text
}

describe.skipIf(!chromiumPath)('editing', () => {
  let browser: Browser
  beforeAll(async () => void (browser = await launchChromium()))
  afterAll(() => browser.close())

  test('form and YAML are one document, saved as it is typed, with one undo', async () => {
    const { page, home, button, box, tab, importCase, ready, expectAccessible } = await openApp(browser)
    const saved = () => savedIn(home)
    await importCase(COLUMN)
    await button('Geometry').click()
    await box('Unit of Geometry, height').selectOption('cm')
    expect(await box('Geometry, height').inputValue()).toBe('100')
    await page.getByText('Typically 50 to 10000 cm.').waitFor()
    await box('Geometry, height').fill('')
    await box('Geometry, height').pressSequentially('1.5e2')
    await eventually(saved).toBe(COLUMN.replace('1 m', '1.5e2 cm'))
    await page.getByText('30 cells').waitFor()

    await tab('YAML')
    await page.locator('.cm-line', { hasText: 'title' }).click()
    await page.keyboard.type(': [')
    await page.locator('.cm-lintRange-error, .cm-lintPoint-error').first().waitFor()
    await expectAccessible()
    await tab('Form')
    await page.getByText('The form cannot read this case').waitFor()
    while (await button('Undo').isEnabled()) await page.keyboard.press('Control+z')
    await eventually(saved).toBe(COLUMN)
    await page.keyboard.press('Control+Shift+z')
    await eventually(saved).toBe(COLUMN.replace('1 m', '100 cm'))

    await button('Schedule').click()
    await button('Add to Schedule').click()
    await box('Schedule 2, for').fill('12 h')
    await box('Form of Schedule 2, irrigation').selectOption('Formula')
    expect(await box('Schedule 2, irrigation').inputValue()).toBe('10[L/h/m2]')
    await button('Move Schedule 2 up').click()
    await button('Ore').click()
    // A pressure is no head, so the number must be given again.
    await box('Unit of Ore, retention, alpha').selectOption('1/m')
    expect(await box('Ore, retention, alpha').inputValue()).toBe('')
    await box('Ore, retention, alpha').fill('1.3')
    await eventually(saved).toMatch(/alpha: "?1\.3 1\/m[^]*for: 12 h[^]*for: 1 d/)
    await page.reload()
    await ready()
    await page.getByText('20 cells · 1.5 d').waitFor()
  })

  test('a case asks for the file that it names', async () => {
    const { page, button, importCase, choose, run, figures } = await openApp(browser)
    await importCase(withRockFile(example('oxygen-fireflood')))
    await page.getByText('Missing', { exact: true }).waitFor()
    await choose(button('Choose the file for rock.grdecl'), { 'other name.txt': ROCK_FILE })
    await run()
    expect(await figures()).toContain('Oil recovered')
  })

  test('every part of the form of every model can be opened from empty', async () => {
    const { page, go } = await openApp(browser)
    const models = page.locator('.blank').getByRole('button')
    await models.first().waitFor()
    for (const model of await models.all()) {
      await model.click()
      await page.getByText(/to mend before it can run/).waitFor()
      for (const part of await page
        .getByRole('navigation', { name: 'Parts of the case' })
        .getByRole('button')
        .all()) {
        await part.click()
        await page.evaluate(() =>
          document.querySelector<HTMLElement>('.page button[aria-label^=Add]')?.click(),
        )
        expect(await page.locator('.page :is(input, select, textarea, button)').count()).toBeGreaterThan(0)
      }
      expect(await textOf(page.getByRole('region', { name: 'Notices' }))).toBe('')
      await go('Start')
    }
  })

  test('in a read-only project an edit is kept on screen, and not run', async () => {
    const home = scratchFolder()
    const project = new Project(join(home, 'Pad.porefront'), 'create')
    project.cases.create({ text: COLUMN, files: [] })
    project.close()
    chmodSync(project.file.path, 0o444)
    const { page, box, button, go, download } = await openApp(browser, { home })
    await page.getByRole('link', { name: 'Column' }).click()
    await box('Title').fill('Changed')
    await page.getByRole('main').getByRole('alert').getByText('is read-only').waitFor()
    await button('Run').click()
    await page.getByRole('region', { name: 'Notices' }).getByText('is read-only').waitFor()
    await go('History')
    await go('Case')
    const { bytes } = await download(() => button('Save as a YAML file').click())
    expect(bytes.toString()).toBe(COLUMN.replace('Column', 'Changed'))
    expect(await savedIn(home)).toBe(COLUMN)
  })

  test('names stay text, on screen and in what is exported', async () => {
    const { page, button, box, tab, go, importCase, run, download } = await openApp(browser)
    const all = NAMES.join(' ')
    const probes = NAMES.map((name, at) => `  ${JSON.stringify(name)}: 0.${at + 2} m\n`).join('')
    async function expectText() {
      await eventually(() => textOf(page.getByRole('main'))).toContain(all)
      expect(await page.locator('img[onerror]').count()).toBe(0)
    }
    async function exported(format: string) {
      await button('Export…').click()
      await page.getByLabel(format).check()
      return (await download(() => button('Export').click())).bytes
    }
    await importCase(`${COLUMN}probes:\n${probes}`)
    await box('Title').fill(all)
    await expectText()
    await run()
    await box('Name of the run').fill(NAMES[0])
    await tab('Charts')
    const chart = page.getByRole('figure', { name: 'Saturation at the probes' })
    await chart.getByRole('img').hover()
    for (const name of NAMES) await chart.getByText(`${name}: `).waitFor()
    await expectText()

    const pdf = (await pdfText(await exported('PDF report'))).replaceAll(' ', '')
    for (const name of NAMES) expect(pdf).toContain(name.replaceAll(' ', ''))
    const sheets = Object.values(unzipSync(await exported('Excel workbook')))
      .map((part) => strFromU8(part))
      .join()
    expect(sheets).toContain('&lt;img onerror=x&gt; =1+1 Ñandú 試験')
    expect(sheets).not.toContain('<f>')
    expect(strFromU8(unzipSync(await exported('CSV tables'))['series.csv'])).toContain(
      'probe.Ñandú 試験.saturation (%)',
    )
    for (const screen of ['History', 'Start']) {
      await go(screen)
      await expectText()
    }
  })
})
