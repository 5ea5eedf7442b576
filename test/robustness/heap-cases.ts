import type { Dice } from './dice.ts'
import { heapChemistry } from './heap-chemistry.ts'

/** m/s, from clay to gravel. */
const CONDUCTIVITY = { least: 1e-8, most: 1e-2 }

/** Coarser ore conducts better, drains at less suction and has pores of more even size, each with a scatter. */
function oreOf(dice: Dice, conductivity: number) {
  const coarseness =
    Math.log(conductivity / CONDUCTIVITY.least) / Math.log(CONDUCTIVITY.most / CONDUCTIVITY.least)
  const alpha = 0.5 * 60 ** coarseness * dice.across(0.4, 2.5)
  const lambda = 0.12 * 15 ** coarseness * dice.across(0.6, 1.8)
  const residualSaturation = dice.chance(0.2) ? 0 : dice.between(0.02, 0.25)
  const retention = dice.chance(0.6)
    ? { law: 'van-genuchten', alpha: `${alpha.toPrecision(3)} 1/m`, n: Number((1 + lambda).toFixed(3)) }
    : {
        law: 'brooks-corey',
        entryPressure: `${(1 / alpha).toPrecision(3)} m`,
        lambda: Number(lambda.toFixed(3)),
      }
  return {
    porosity: dice.between(0.2, 0.5),
    hydraulicConductivity: `${conductivity.toPrecision(3)} m/s`,
    retention: { ...retention, residualSaturation },
  }
}

function geometryOf(dice: Dice) {
  const shape = dice.pick([
    'column',
    'column',
    'column',
    'trapezoid',
    'trapezoid',
    'rectangle',
    'dripper',
    'pad',
  ])
  const [fewest, most] = {
    column: [8, 100],
    trapezoid: [4, 12],
    rectangle: [4, 16],
    dripper: [6, 20],
    pad: [3, 6],
  }[shape]
  const rows = dice.whole(fewest, most)
  const cell =
    (shape === 'dripper' ? dice.between(0.5, 1.2) : dice.across(shape === 'column' ? 0.5 : 2, 18)) / rows
  const size = Number(cell.toPrecision(2))
  const metres = (cells: number) => `${(cells * size).toPrecision(6)} m`
  const slope = dice.between(28, 45)
  const flanks = (2 * rows) / Math.tan((slope * Math.PI) / 180)
  const plan = {
    column: { diameter: dice.maybe(0.5, () => `${dice.across(0.1, 2)} m`) },
    trapezoid: { base: metres(flanks + dice.between(3, 8)), slope: `${slope} deg` },
    rectangle: { width: metres(dice.whole(3, 8)) },
    dripper: { spacing: `${dice.between(0.4, 1)} m`, wettedRadius: `${dice.between(4, 15)} cm` },
    pad: { base: [metres(flanks + 6), metres(flanks + 3)], slope: `${slope} deg`, cellWidth: metres(3) },
  }[shape]
  /** Two or three thicknesses of whole rows. */
  const split = () => {
    const count = dice.whole(2, 3)
    const each = Math.floor(rows / count)
    return Array.from({ length: count }, (_, at) => metres(at === 0 ? rows - (count - 1) * each : each))
  }
  const lifts = shape === 'dripper' ? undefined : dice.maybe(0.2, split)
  const geometry = {
    ...{ shape, height: metres(rows), cellSize: metres(1), ...plan, lifts },
    berm: dice.maybe(0.4, () => `${dice.across(0.01, 0.5)} m`),
    interlift: lifts && dice.pick(['open', 'open', 'liner']),
  }
  const topArea = { column: 1, dripper: 0.5, trapezoid: 6 * size, rectangle: 6 * size, pad: 18 * size ** 2 }[
    shape
  ]
  return { geometry, split, topArea, height: rows * size }
}

function weatherOf(dice: Dice, days: number, hasHeat: boolean) {
  const [storm, peak] = [dice.between(0.1, 0.8) * days, `${dice.across(10, 300)} mm/d`]
  const table = [0, 0.01, 0.03, 0.04].map((share, at) => [
    `${storm + share * days} d`,
    at % 3 ? peak : '0 mm/d',
  ])
  return {
    rain: dice.maybe(0.6, () => (dice.chance(0.6) ? { of: 't', table } : `${dice.across(0.3, 10)} mm/d`)),
    evaporation: dice.maybe(0.7, () => `${dice.across(0.5, 12)} mm/d`),
    ...(hasHeat && {
      altitude: `${dice.between(0, 4500)} m`,
      temperature: `${dice.between(2, 30)}[degC] + ${dice.between(0, 12)}[K] * cos(2 * pi * t / 365[d])`,
      humidity: dice.between(0.1, 0.95),
      sun: `${dice.between(0, 300)} W/m2`,
    }),
  }
}

/** `daily` is about the volume [m³] that is applied in a day. */
function pondsOf(dice: Dice, daily: number) {
  const pond = () => {
    const capacity = daily * dice.across(0.5, 30)
    return {
      capacity: `${capacity} m3`,
      area: `${capacity / 3} m2`,
      volume: `${capacity * dice.between(0, 0.9)} m3`,
    }
  }
  const keepAbove = dice.maybe(0.5, () => `${0.3 * daily} m3`)
  return {
    pregnant: { ...pond(), overflowTo: dice.pick(['barren', undefined]) },
    barren: { ...pond(), keepAbove },
  }
}

/** A heap with any of the model's parts. */
export function heapCase(dice: Dice): object {
  const { geometry, split, topArea, height } = geometryOf(dice)
  const conductivity = dice.across(CONDUCTIVITY.least, CONDUCTIVITY.most)
  const ore = oreOf(dice, conductivity)
  const layers = dice.maybe(0.3, () =>
    split().map((thickness) => {
      const own = Math.min(
        Math.max(conductivity * dice.across(0.01, 100), CONDUCTIVITY.least),
        CONDUCTIVITY.most,
      )
      return { thickness, ...oreOf(dice, own) }
    }),
  )
  const chemistry = dice.maybe(0.6, () => heapChemistry(dice))
  const air = dice.maybe(0.35, () => ({ base: dice.pick(['closed', 'open']) }))
  const isAerated = air && dice.chance(0.5)
  const heat = dice.maybe(0.3, () => ({ conductivity: `${dice.between(0.4, 2.5)} W/m/K` }))
  // L/h/m²: as in the field, or from a twentieth to three times the saturated conductivity.
  const usual = dice.chance(0.6)
    ? dice.across(1, 30)
    : Math.min(3.6e6 * conductivity * dice.across(0.05, 3), 2000)
  // The time to apply from a third of the pores' volume to five times it, within a day and two years.
  const days = Math.min(Math.max((dice.across(0.3, 5) * ore.porosity * height) / (0.024 * usual), 1), 730)
  const ponds = dice.maybe(0.25, () => pondsOf(dice, 0.024 * usual * topArea))
  const plant = ponds &&
    chemistry && {
      from: 'pregnant',
      to: 'barren',
      extract: { [chemistry.product]: dice.between(0.5, 0.98) },
      bleed: dice.between(0, 0.05),
    }

  const count = Math.max(dice.whole(1, 4), geometry.lifts?.length ?? 1)
  const schedule = Array.from({ length: count }, (_, at) => {
    const kind = dice.pick(
      at === 0
        ? ['wet', 'wet', 'wet', 'wet', 'wet', 'flood']
        : ['wet', 'wet', 'rinse', 'rest', 'rest', 'flood'],
    )
    const rate = usual * dice.across(0.5, 2)
    // A flood passes the saturated conductivity, so it is kept to ten pore volumes.
    const longest = kind === 'flood' ? (10 * ore.porosity * height) / (86400 * conductivity) : Infinity
    return {
      for: `${Math.min((days / count) * dice.across(0.4, 2), longest).toPrecision(3)} d`,
      lift: geometry.lifts && Math.min(at + 1, geometry.lifts.length),
      aeration: isAerated
        ? dice.pick([`${dice.across(0.03, 2)} Nm3/m2/h`, `${dice.across(0.1, 10)} kPa`])
        : undefined,
      plantFlow: plant && `${(1e-3 * rate * topArea).toPrecision(3)} m3/h`,
      ...(kind === 'flood' && { pond: `${dice.pick([0, 0.02, 0.1, 0.5])} m` }),
      ...((kind === 'wet' || kind === 'rinse') && {
        irrigation: `${rate.toPrecision(3)} L/h/m2`,
        from: ponds && 'barren',
      }),
      ...(kind !== 'rest' && {
        feed: kind === 'rinse' ? undefined : chemistry?.feed,
        temperature: heat && `${dice.between(5, 50)} degC`,
      }),
    }
  })

  const residual = Math.max(...(layers ?? [ore]).map(({ retention }) => retention.residualSaturation))
  const wetness = dice.pick([0.01, 1, ...Array.from({ length: 6 }, () => dice.between(0.05, 0.8))])
  const compacts = !layers && dice.chance(0.15)
  return {
    model: 'heap',
    geometry,
    layers,
    ore: {
      ...ore,
      ...(compacts && {
        porosity: `${ore.porosity} * (1 - 0.1 * load / 300[kPa])`,
        hydraulicConductivity: `${conductivity}[m/s] * exp(-load / ${dice.across(80, 500)}[kPa])`,
      }),
      dryDensity: `${Math.round(2700 * (1 - ore.porosity))} kg/m3`,
      dispersivity:
        chemistry && dice.maybe(0.7, () => `${(height * dice.across(0.003, 0.1)).toPrecision(3)} m`),
      stagnant:
        chemistry &&
        dice.maybe(0.3, () => ({
          share: dice.between(0.1, 0.85),
          exchange: `${dice.across(0.01, 10)} 1/d`,
          contact: dice.between(0, 1),
        })),
    },
    solution: { density: `${dice.between(1000, 1250)} kg/m3`, viscosity: `${dice.between(0.8, 3)} mPa*s` },
    ...{ ...chemistry?.keys, air, heat, ponds, plant, schedule },
    weather: dice.maybe(0.4, () => weatherOf(dice, days, heat !== undefined)),
    initial: {
      ...(dice.chance(0.75)
        ? { saturation: Number((residual + (1 - residual) * wetness).toFixed(4)) }
        : { head: `${-dice.across(0.1, 100)} m` }),
      temperature: heat && `${dice.between(3, 35)} degC`,
      ...chemistry?.initial,
    },
    drain: dice.pick(['free', 'free', 'seepage']),
    numerics: { linearSolver: dice.chance(0.15) ? 'iterative' : 'auto' },
    report: { every: `${(days / dice.pick([1, 5, 20, 50])).toPrecision(3)} d` },
  }
}
