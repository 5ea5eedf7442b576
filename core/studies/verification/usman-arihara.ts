import { totalOf } from '../../maths/sums.ts'
import { convectAlong } from '../../schemes/streamlines/heat-transport.ts'
import { atMost, between, convergence, within, withinShare } from './checks.ts'
import { runCase } from './run-case.ts'
import { together, type Depth, type Findings, type Verification } from './verification.ts'

const DAY = 86400
/** J/m³/K of the water, and how many times slower than it the heat moves. */
const WATER = 998 * 4180
const RETARDATION = 1 + (0.7 * 2.347e6) / (0.3 * WATER)

/** Water alone in a row of cells one square metre across, moving a metre a day. */
const strip = (
  cells: number,
  metres: number,
  days: number,
  parts: { rock?: object; initial?: object; inlet?: number; step: number },
) =>
  runCase({
    model: 'thermal',
    grid: { cells: [cells, 1, 1], size: [`${metres} m`, '1 m', '1 m'] },
    rock: {
      porosity: 0.3,
      permeability: '1e-9 m2',
      heatCapacity: '2347 kJ/m3/K',
      conductivity: '0 W/m/K',
      ...parts.rock,
    },
    components: {
      water: {
        phase: 'water',
        molarMass: '18 g/mol',
        density: '998 kg/m3',
        standardDensity: '998 kg/m3',
        heatCapacity: '4180 J/kg/K',
        viscosity: '1 cP',
      },
    },
    relativePermeability: { law: 'corey-stone' },
    initial: { pressure: '1 bar', temperature: '300 K', saturation: { water: 1 }, ...parts.initial },
    wells: { in: { cells: [[1, 1, 1]] }, out: { cells: [[cells, 1, 1]] } },
    schedule: [
      {
        for: `${days} d`,
        ...(parts.inlet && {
          in: { inject: { water: 1 }, rate: '0.3 m3/d', temperature: `${parts.inlet} K` },
          out: { pressure: '1 bar' },
        }),
      },
    ],
    method: 'streamline',
    numerics: { maxStep: `${parts.step} d`, timeAccuracy: 0.001 },
    report: { every: `${days} d` },
  })

function oneLine(): Partial<Findings> {
  const nodes = 50
  const line = { cells: [...Array(nodes).keys()], times: Array<number>(nodes).fill(1) }
  const capacities = {
    held: new Float64Array(nodes).fill(RETARDATION * WATER),
    flowing: new Float64Array(nodes).fill(WATER),
  }
  const worst = { decay: 0, bounds: 0, energy: 0 }
  for (const courant of [0.1, 1, 10, 100]) {
    const T = new Float64Array(nodes)
    convectAlong(line, { T: 1, capacity: WATER }, capacities, T.slice(), courant * RETARDATION, T)
    worst.decay = Math.max(
      worst.decay,
      ...T.map((value, node) => Math.abs(value - (courant / (1 + courant)) ** (node + 1))),
    )
    worst.bounds = Math.max(worst.bounds, ...T.map((value) => Math.max(-value, value - 1)))
    worst.energy = Math.max(worst.energy, Math.abs(totalOf(T) / (courant * (1 - T[nodes - 1])) - 1))
  }
  const front = strip(400, 10, 12, { inlet: 400, step: 0.05 })
    .field('temperature')
    .findIndex((T) => T < 350)
  return {
    checks: [
      atMost('First step against (C / (1 + C))^i', worst.decay, 1e-12),
      atMost('Overshoot for C from 0.1 to 100', worst.bounds, 1e-10),
      atMost("Balance of a line's energy", worst.energy, 1e-10),
      withinShare('Half-height of the front at t / R, in m', front * 0.025, 12 / RETARDATION, 0.02),
    ],
  }
}

function pulse(depth: Depth): Findings {
  const diffusivity = (3.5 * DAY) / (0.3 * WATER * RETARDATION)
  const [age, days] = [10, 10]
  const grids = depth === 'full' ? [200, 400, 800, 1600] : [200, 400]
  const rows = grids.map((cells) => {
    const initial = { temperature: `300[K] + 50[K] * exp(-(x / 1[m] - 8)^2 / ${4 * diffusivity * age})` }
    const T = strip(cells, 24, days, {
      rock: { conductivity: '3.5 W/m/K' },
      initial,
      inlet: 300,
      step: 20 / cells,
    }).field('temperature')
    const exact = (x: number) =>
      300 +
      50 *
        Math.sqrt(age / (age + days)) *
        Math.exp(-((x - 8 - days / RETARDATION) ** 2) / (4 * diffusivity * (age + days)))
    return {
      temperature: Math.sqrt(
        T.reduce((sum, value, cell) => sum + (value - exact((24 * (cell + 0.5)) / cells)) ** 2, 0) / cells,
      ),
    }
  })
  const study = convergence('A warm band that drifts and spreads', 'cells', grids, rows)
  const rock = { conductivity: '3.5 W/m/K', porosity: '0.3 + 0.1 * sin(9 * x / 1[m])' }
  const resting = strip(50, 1, 5, {
    rock,
    initial: { temperature: '300[K] + 100[K/m] * x' },
    step: 0.5,
  }).outcome.balances.find(({ name }) => name === 'energy')
  return {
    tables: [study.table],
    checks: [
      between('Order of the split scheme', study.finestOrder('temperature'), 0.8, 1.2),
      withinShare(
        'Energy after conduction alone, in uneven porosity',
        resting?.final ?? NaN,
        resting?.initial ?? NaN,
        1e-10,
      ),
    ],
  }
}

function fiveSpot(): Partial<Findings> {
  const run = runCase({
    model: 'flow',
    grid: { cells: [50, 50, 1], size: ['75 m', '75 m', '5 m'] },
    rock: { porosity: 0.3, permeability: '1 D' },
    fluid: { viscosity: '1 cP' },
    initial: { pressure: '100 bar' },
    wells: { in: { column: [1, 1] }, out: { column: [50, 50] } },
    schedule: [{ for: '1 d', in: { inject: '100 m3/d' }, out: { produce: '100 m3/d' } }],
    streamlines: 400,
    report: { every: '1 d' },
  })
  return {
    checks: [
      within('Pore volumes at breakthrough in a five-spot', run.figure('sweepAtBreakthrough'), 0.718, 0.02),
      withinShare('Pore volume that its lines fill', run.figure('tracedVolume'), 1, 0.02),
    ],
  }
}

export const usmanArihara: Verification = {
  name: 'streamline-heat',
  title: 'Heat carried along streamlines',
  source: 'Usman and Arihara',
  run: (depth) => together(oneLine(), pulse(depth), fiveSpot()),
}
