import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { AxeBuilder } from '@axe-core/playwright'
import type { Browser, Locator, Page } from 'playwright-core'
import { extractText } from 'unpdf'
import { expect, onTestFinished } from 'vitest'
import { served } from '../main/browser/served.ts'
import { scratchFolder } from '../main/cli/porefront.ts'
import { PATIENTLY } from '../main/store/cases.ts'

export const eventually = <T>(look: () => Promise<T>) => expect.poll(look, { ...PATIENTLY, timeout: 60_000 })
export const textOf = async (locator: Locator) => (await locator.innerText()).replace(/\s+/g, ' ').trim()

export async function pdfText(bytes: Uint8Array): Promise<string> {
  return (await extractText(Uint8Array.from(bytes), { mergePages: true })).text.replace(/\s+/g, ' ')
}

/** What a user does and sees, by the names on screen. */
function controlsOf(page: Page) {
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true })
  const view = page.getByRole('img', { name: /colours from/ })
  const ready = () => page.getByText('No problems. Ready to run.').waitFor()
  const status = (name: string) => page.getByRole('status').getByText(name, { exact: true }).waitFor()
  return {
    ...{ button, view, ready, status },
    box: (name: string) => page.getByLabel(name, { exact: true }),
    tab: (name: string) => page.getByRole('tab', { name }).click(),
    go: (name: string) =>
      page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name }).click(),
    figures: () => textOf(page.getByLabel('Headline figures')),
    shown: () => view.getAttribute('aria-label'),
    async run() {
      await ready()
      await button('Run').click()
      await status('Finished')
    },
    async choose(opener: Locator, files: Record<string, string>) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()])
      await chooser.setFiles(
        Object.entries(files).map(([name, text]) => ({
          name,
          mimeType: 'text/plain',
          buffer: Buffer.from(text),
        })),
      )
    },
    async download(start: () => Promise<unknown>) {
      const [download] = await Promise.all([page.waitForEvent('download'), start()])
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) }
    },
    /** With SCREENSHOTS set to a folder, each screen that is checked is also kept there, to be looked at. */
    async expectAccessible() {
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${Date.now()}.png`),
          animations: 'disabled',
        })
      // In the middle of a fade, contrast is not what a reader sees.
      await page.waitForFunction(() =>
        document
          .getAnimations()
          .every((one) => one.playState !== 'running' || one.effect?.getTiming().iterations === Infinity),
      )
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ['violations'] })
        .analyze()
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join()}`)).toEqual([])
      const overflow = await page.evaluate(() => [
        document.documentElement.scrollWidth - innerWidth,
        document.documentElement.scrollHeight - innerHeight,
      ])
      expect(overflow).toEqual([0, 0])
    },
  }
}

/** How many pixels of a canvas are within `slack` of a colour, in every channel. */
export function pixelsOf(canvas: Locator, colour: readonly number[], slack = 3): Promise<number> {
  return canvas.evaluate(
    (element: HTMLCanvasElement, [wanted, within]) => {
      // A copy, since reading a canvas again and again draws a warning. The colour bar is left out.
      const width = element.width - (element.getAttribute('role') === 'img' ? 92 : 0)
      const pen = new OffscreenCanvas(width, element.height).getContext('2d')!
      pen.drawImage(element, 0, 0)
      const { data } = pen.getImageData(0, 0, width, element.height)
      let count = 0
      for (let at = 0; at < data.length; at += 4)
        count += Number(wanted.every((part, channel) => Math.abs(data[at + channel] - part) <= within))
      return count
    },
    [colour, slack] as const,
  )
}

/** The built app at 1280 x 720. The test fails if the page logs an error, or shows a fault of its own. */
export async function openApp(
  browser: Browser,
  { colorScheme = 'light' as 'light' | 'dark', home = scratchFolder() } = {},
) {
  const server = await served(home, '--project', join(home, 'Pad.porefront'))
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, colorScheme })
  context.setDefaultTimeout(60_000)
  const page = await context.newPage()
  const errors: string[] = []
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  page.on('pageerror', (error) => errors.push(error.message))
  onTestFinished(async () => {
    await context.close()
    await server.stop()
    expect(errors).toEqual([])
  })
  await page.goto(server.url)
  const controls = controlsOf(page)
  const importCase = (text: string) =>
    controls.choose(controls.button('Import a case file…'), { 'case.yaml': text })
  return { page, server, home, errors, importCase, ...controls }
}
