import { runCase } from '../../core/studies/verification/run-case.ts'
import { median } from './median.ts'

/** The medium's effective diffusivity is 2√3, so a source sin πx sin πy gives this mean. It is off by about ε². */
const MEAN = 4 / Math.PI ** 2 / (2 * Math.PI ** 2 * 2 * Math.sqrt(3))
const HELD = '0 mol/m3'

/** Seconds of this process for reading and running the case, and the error of its mean. */
function measure(method: string, periods: number, cells: number, repeats: number) {
  const written = {
    ...{ model: 'multiscale', method },
    geometry: { size: ['1 m', '1 m'], cells: [cells, cells] },
    cell: {
      period: [`${1 / periods} m`, `${1 / periods} m`],
      ...(method === 'hmm' && { cells: [cells, cells] }),
    },
    medium: { diffusivity: '1[m2/s] * (2 + cos(2 * pi * cell.x)) * (2 + cos(2 * pi * cell.y))' },
    field: {
      type: 'concentration',
      source: '1[mol/m3/s] * sin(pi * x / 1[m]) * sin(pi * y / 1[m])',
      sides: { left: HELD, right: HELD, bottom: HELD, top: HELD },
    },
  }
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now()
    const error = Math.abs(runCase(written).figure('mean') / MEAN - 1)
    return { error, seconds: (performance.now() - start) / 1000 }
  })
  return { error: runs[0].error, seconds: median(runs.map(({ seconds }) => seconds)) }
}

const percent = (share: number) => `${(100 * share).toFixed(2)} %`

export function benchMultiscale(): void {
  console.log('\nMultiscale: steady diffusion in a square, with the error of the mean')
  measure('hmm', 64, 64, 3)
  const costs = [64, 4096, 1e6].map((periods) => ({ periods, ...measure('hmm', periods, 64, 5) }))
  for (const { periods, seconds, error } of costs)
    console.log(
      `  hmm, ${periods} periods across: ${(seconds / costs[0].seconds).toFixed(2)} times the cost at 64, error ${percent(error)}`,
    )
  for (const toPeriod of [4, 8]) {
    const resolved = measure('resolved', 64, 64 * toPeriod, 1)
    const cells =
      [8, 12, 16, 24, 32, 48, 64].find((count) => measure('hmm', 64, count, 1).error <= resolved.error) ?? 128
    const coarse = measure('hmm', 64, cells, 5)
    console.log(
      `  64 periods of ${toPeriod} elements, resolved: error ${percent(resolved.error)} in ${resolved.seconds.toFixed(1)} s.`,
      `hmm with ${cells} each way: ${percent(coarse.error)}, ${(resolved.seconds / coarse.seconds).toFixed(0)} times faster`,
    )
  }
}
