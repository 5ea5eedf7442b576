import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'

const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']

/** Only WebGL needs the emulated GPU, which is slow at drawing the rest of a page. */
const PLAIN_DRAWING = [
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
]

/** The one that `CHROMIUM` names, or else the first on the PATH. */
export const chromiumPath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync)

if (!chromiumPath) {
  const message = 'End-to-end tests need Chromium: put it on the PATH, or name it in CHROMIUM.'
  if (process.env.CI) throw new Error(message)
  console.warn(`Skipped. ${message}`)
}

export const launchChromium = (args = SOFTWARE_WEBGL): Promise<Browser> =>
  chromium.launch({ executablePath: chromiumPath, args: ['--disable-quic', ...PLAIN_DRAWING, ...args] })
