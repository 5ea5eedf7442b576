// Starts the packaged app named on the command line, and runs examples in it. Its fuses leave only the page's debugger to drive it by.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { mkdtempSync, existsSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { chromium } from 'playwright-core'

const [program, ...options] = process.argv.slice(2)
const profile = mkdtempSync(join(tmpdir(), 'porefront-smoke-'))
const app = spawn(program, ['--remote-debugging-port=0', `--user-data-dir=${profile}`, ...options], {
  stdio: 'inherit',
})

try {
  const portFile = join(profile, 'DevToolsActivePort')
  for (let tries = 0; tries < 120 && !existsSync(portFile); tries++) await setTimeout(500)
  const browser = await chromium.connectOverCDP(
    `http://127.0.0.1:${parseInt(readFileSync(portFile, 'utf8'))}`,
  )
  const [context] = browser.contexts()
  const page = context.pages().at(0) ?? (await context.waitForEvent('page'))
  page.setDefaultTimeout(120_000)

  async function figuresOf(example: RegExp): Promise<string> {
    await page.getByRole('link', { name: 'Start' }).click()
    await page.getByRole('button', { name: example }).first().click()
    await page.getByText('No problems. Ready to run.').waitFor()
    await page.getByRole('button', { name: /^Run( study)?$/ }).click()
    await page.getByRole('status').getByText('Finished', { exact: true }).waitFor()
    return (await page.getByLabel(/^(Headline figures|Fitted values)$/).innerText()).replace(/\s+/g, ' ')
  }
  // 5.34 L/h/m2 on 15 m² for 20 days.
  assert.match(await figuresOf(/Wetting a copper heap/), /Solution applied 38.45 m³/)
  // The data were made with 88 %. The members run on threads.
  assert.match(await figuresOf(/Fits three inputs/), /leachable 75 % 8[78]\.?\d* %/)
  console.log('The packaged app works.')
  await browser.close()
} finally {
  app.kill()
}
