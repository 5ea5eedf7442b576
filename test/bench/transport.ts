import { readCase } from '../../core/case/read-case.ts'
import { erfc } from '../../core/maths/erfc.ts'
import { METHOD_NAMES } from '../../core/models/transport/methods.ts'
import { runCase } from '../../core/studies/verification/run-case.ts'

/** m; the front is 500 times shorter than its path. */
const DISPERSIVITY = 1e-3

const front = (method: string, cells: number[], width: string) => ({
  ...{ porefront: 1, model: 'transport', method },
  geometry: { shape: 'rectangle', size: ['1 m', width], cells },
  rock: {
    porosity: 0.25,
    permeability: '1 D',
    dispersivity: { longitudinal: `${DISPERSIVITY} m`, transverse: '0.1 mm' },
  },
  fluid: { viscosity: '1 cP' },
  species: { dye: { diffusion: '1e-13 m2/s' } },
  boundaries: { left: { inflow: '0.25 m/d', feed: { dye: '1 mol/m3' } }, right: { pressure: '1 bar' } },
  schedule: [{ for: '0.5 d' }],
  report: { every: '0.5 d' },
})

/** Of this process, which a busy machine disturbs less than the clock. */
const seconds = () => process.cpuUsage().user / 1e6

function accuracy(method: string, cells: number): string {
  const start = seconds()
  const run = runCase(front(method, [cells, 1], '0.02 m'))
  const spent = seconds() - start
  // At this Péclet number the inlet's own terms are below 1e-3.
  const exact = (cell: number) =>
    erfc((run.layout.mesh.centres[3 * cell] - 0.5) / Math.sqrt(2 * DISPERSIVITY)) / 2
  const miss =
    run.field('dye').reduce((total, c, cell) => total + Math.abs(c - exact(cell)), 0) / run.layout.cells
  return `${miss.toExponential(1)} in ${spent.toFixed(2)} s`
}

/** s, over steps in which the matrices stay as they are. */
function stepTime(method: string, side: number): number {
  const reading = readCase(
    JSON.stringify({ ...front(method, [side, side], '1 m'), numerics: { maxStep: '20 s' } }),
  )
  if (!reading.ok) throw new Error(reading.problems[0].cause)
  const [first, last] = [15, side > 50 ? 35 : 215]
  let start = 0
  for (const event of reading.simulation.run()) {
    if (event.type !== 'step') continue
    if (event.steps === first) start = seconds()
    if (event.steps === last) break
  }
  return (seconds() - start) / (last - first)
}

export function benchTransport(): void {
  console.log(
    '\nA sharp front by each method: mean error on 100 and 400 cells, and a step on 1,024 and 10,201',
  )
  const rows = METHOD_NAMES.map((method) => {
    const [coarse, fine] = [100, 400].map((cells) => accuracy(method, cells))
    const [small, large] = [32, 101].map((side) => 1e3 * stepTime(method, side))
    return [
      method,
      {
        coarse,
        fine,
        'ms, small': +small.toFixed(2),
        'ms, large': +large.toFixed(1),
        growth: +(large / small).toFixed(1),
      },
    ]
  })
  console.table(Object.fromEntries(rows))
}
