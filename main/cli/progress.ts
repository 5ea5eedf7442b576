import { SingleBar } from 'cli-progress'
import { formatQuantity } from '../../core/formula/kinds.ts'
import type { Layout } from '../../core/models/simulation.ts'

/** ms between drawings on a terminal, and between lines in a log. */
const PAUSE = { terminal: 100, log: 5000 }

/** A bar on standard error. It draws when told, since the solver leaves timers no turn. */
export function progressBar({ duration, display, study }: Layout): {
  update(time: number, steps: number): void
  stop(): void
} {
  const pause = process.stderr.isTTY ? PAUSE.terminal : PAUSE.log
  const bar = new SingleBar({
    format: study
      ? '{bar} {percentage}%  {steps} members'
      : `{bar} {percentage}%  {reached} of ${formatQuantity(duration, 'time', display)}, {steps} steps`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    noTTYOutput: true,
    // Leaves the terminal's modes alone, which an interrupted run could not restore.
    linewrap: true,
  })
  let drawnAt = performance.now()
  return {
    update(time, steps) {
      if (performance.now() - drawnAt < pause) return
      drawnAt = performance.now()
      const payload = { reached: formatQuantity(time, 'time', display), steps }
      if (!bar.isActive) bar.start(duration || 1, time, payload)
      else {
        bar.update(time, payload)
        if (!process.stderr.isTTY) bar.render()
      }
    },
    stop() {
      if (bar.isActive) bar.stop()
    },
  }
}
