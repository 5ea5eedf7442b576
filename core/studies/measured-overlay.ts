import type { Simulation } from '../models/simulation.ts'
import { drawnPoints, type Measurement } from './measurements.ts'

/** Draws the measurements of the case itself over its series and plots. */
export function withMeasurements(simulation: Simulation, measurements: readonly Measurement[]): Simulation {
  const own = measurements.filter(({ settings }) => settings.length === 0)
  const measured = own
    .filter(({ isOfTime }) => isOfTime)
    .map((one) => ({ series: one.name, label: one.label, points: drawnPoints(one) }))
  return {
    ...simulation,
    layout: { ...simulation.layout, measured },
    *run(...options) {
      for (const event of simulation.run(...options)) {
        if (event.type !== 'end') {
          yield event
          continue
        }
        const unmatched = new Set(own.filter(({ isOfTime }) => !isOfTime))
        const plots = event.outcome.plots?.map((plot) => {
          const over = [...unmatched].filter(({ name }) => plot.lines.some((line) => line.name === name))
          for (const one of over) unmatched.delete(one)
          return {
            ...plot,
            lines: [
              ...plot.lines,
              ...over.map((one) => ({ label: one.label, isMeasured: true, points: drawnPoints(one) })),
            ],
          }
        })
        const warnings = [
          ...event.outcome.warnings,
          ...[...unmatched].map(({ name, label }) => `No plot has a line "${name}" to draw ${label} over.`),
        ]
        yield { type: 'end', outcome: { ...event.outcome, plots, warnings } }
      }
    },
  }
}
