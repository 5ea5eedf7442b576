import { evaluate } from '../../core/formula/evaluate.ts'
import { constant } from '../../core/formula/expression.ts'
import { saturationPressure } from '../../core/laws/water.ts'
import type { Dice } from './dice.ts'
import { burningOil, deadOil, INERT, lightOil, WATER } from './thermal-fluids.ts'
import { curvesOf, gridOf, rockOf } from './thermal-rock.ts'

const PROCESSES = [
  'waterflood',
  'hot water',
  'steam',
  'cyclic steam',
  'geothermal',
  'dry combustion',
  'wet combustion',
] as const

/** What a process is drawn on. Pressures are in kPa, temperatures in °C and volumes in m³. */
interface Site {
  readonly pressure: number
  readonly celsius: number
  readonly viscosity: number
  readonly poreVolume: number
  readonly volume: number
  /** m³/d that the rock passes at the initial pressure as a drop, for a fluid of this viscosity [cP]. */
  passes(viscosity: number): number
}

const boilingPressure = (celsius: number) => evaluate(saturationPressure(constant(celsius + 273.15))) / 1e3
const amount = (value: number, unit: string) => `${value.toPrecision(3)} ${unit}`
/** Within an hour and thirty years. */
const daysFor = (total: number, daily: number) => Math.min(Math.max(total / daily, 0.04), 11000)

/** A rate with a limit, a pressure alone, or a rate alone. */
function injector(dice: Dice, stream: object, rate: string, limit: number) {
  const control = dice.pick(['both', 'both', 'both', 'both', 'pressure', 'rate'])
  return {
    ...stream,
    rate: control === 'pressure' ? undefined : rate,
    pressure: control === 'rate' ? undefined : amount(limit, 'kPa'),
  }
}

/** One stage, or that with a shut-in of one or both wells in its middle. */
function withShutIn(dice: Dice, days: number, wells: { injector: object; producer: object }) {
  const stage = (share: number, open: object) => ({ for: amount(share * days, 'd'), ...open })
  if (dice.chance(0.65)) return [stage(1, wells)]
  const pause = stage(dice.across(0.02, 0.4), dice.pick([{}, {}, { producer: wells.producer }]))
  return [stage(0.5, wells), pause, stage(0.5, wells)]
}

function oilZone(dice: Dice, gas: number) {
  const water = dice.between(0.15, 0.5)
  return { water, oil: Number((1 - water - gas).toFixed(4)), gas: gas > 0 ? gas : undefined }
}

function flood(dice: Dice, site: Site, isHot: boolean) {
  const daily = site.passes(Math.sqrt(site.viscosity)) * dice.across(0.03, 1)
  const stream = { inject: { water: 1 }, temperature: `${isHot ? dice.between(90, 250) : site.celsius} degC` }
  const gas = dice.maybe(0.2, () => dice.between(0.02, 0.2))
  return {
    components: { water: WATER, heavy: deadOil(dice, site.viscosity, site.celsius), inert: gas && INERT },
    initial: { saturation: oilZone(dice, gas ?? 0), gas: gas && { inert: 1 } },
    schedule: withShutIn(dice, daysFor(site.poreVolume * dice.across(0.3, 3), daily), {
      injector: injector(dice, stream, amount(daily, 'm3/d'), site.pressure * dice.between(1.3, 3)),
      producer: {
        pressure: amount(Math.max(site.pressure * dice.between(0.2, 0.95), 101), 'kPa'),
        rate: dice.maybe(0.3, () => amount(daily * dice.between(0.7, 2), 'm3/d')),
      },
    }),
  }
}

/** Steam that is saturated at 1.2 to 2.5 times the initial pressure, and at no more than 330 °C. */
function steamFor(dice: Dice, site: Site) {
  const wanted = site.pressure * dice.between(1.2, 2.5)
  let celsius = 110
  while (celsius < 330 && boilingPressure(celsius) < wanted) celsius++
  const light = dice.maybe(0.35, () => lightOil(dice))
  const share = dice.between(0.05, 0.4)
  return {
    stream: { inject: { water: 1 }, temperature: `${celsius} degC`, quality: dice.between(0.2, 1) },
    limit: boilingPressure(celsius) * dice.between(1, 1.3),
    components: { water: WATER, heavy: deadOil(dice, site.viscosity, site.celsius), light },
    initial: { saturation: oilZone(dice, 0), oil: light && { heavy: 1 - share, light: share } },
  }
}

function steamflood(dice: Dice, site: Site) {
  const { stream, limit, ...fluids } = steamFor(dice, site)
  const daily = site.passes(Math.sqrt(site.viscosity)) * dice.across(0.02, 0.5)
  const schedule = withShutIn(dice, daysFor(site.poreVolume * dice.across(0.2, 2), daily), {
    injector: injector(dice, stream, amount(daily, 'm3/d'), limit),
    producer: { pressure: amount(Math.max(site.pressure * dice.between(0.1, 0.9), 101), 'kPa') },
  })
  return { ...fluids, schedule }
}

function cyclicSteam(dice: Dice, site: Site) {
  const { stream, limit, ...fluids } = steamFor(dice, site)
  const daily = dice.across(20, 300)
  const pressure = amount(Math.max(site.pressure * dice.between(0.05, 0.5), 101), 'kPa')
  const schedule = [
    {
      for: `${dice.between(5, 30)} d`,
      injector: { ...stream, rate: `${daily} m3/d`, pressure: amount(limit, 'kPa') },
    },
    { for: `${dice.between(1, 14)} d` },
    {
      for: `${dice.between(40, 300)} d`,
      injector: { pressure, rate: dice.maybe(0.6, () => amount(daily * dice.between(0.3, 1), 'm3/d')) },
    },
  ]
  return { ...fluids, schedule, cycles: { count: dice.whole(2, 3) } }
}

function geothermal(dice: Dice, site: Site, hasTwoWells: boolean) {
  const daily = site.passes(0.15) * dice.across(0.01, 0.5)
  const days = daysFor(site.poreVolume * dice.across(0.1, 1.5), daily)
  const draw = {
    rate: dice.maybe(0.7, () => amount(800 * daily, 'kg/d')),
    pressure: amount(Math.max(boilingPressure(site.celsius) * dice.between(0.1, 0.8), 101), 'kPa'),
  }
  const cold = { inject: { water: 1 }, temperature: `${dice.between(30, 160)} degC` }
  const schedule = hasTwoWells
    ? withShutIn(dice, days, {
        producer: draw,
        injector: injector(
          dice,
          cold,
          amount(800 * daily * dice.between(0.2, 1), 'kg/d'),
          1.5 * site.pressure,
        ),
      })
    : [
        { for: amount(days, 'd'), injector: draw },
        ...(dice.chance(0.5) ? [{ for: amount(days / 2, 'd') }] : []),
      ]
  return { components: { water: WATER }, initial: { saturation: { water: 1 } }, schedule }
}

function combustion(dice: Dice, site: Site, isWet: boolean) {
  const fluids = burningOil(dice, site.viscosity, site.celsius)
  const oxygen = dice.pick([0.21, 0.21, 0.21, 0.4, 1])
  // Sm³/d; burning a cubic metre of rock takes about 60 Sm³ of oxygen.
  const daily = site.passes(1) * (site.pressure / 101) * dice.across(0.05, 1)
  const days = daysFor(((60 * site.volume) / oxygen) * dice.across(0.1, 1), daily)
  const limit = site.pressure * dice.between(1.5, 4)
  const air = (celsius: number) => ({
    inject: oxygen < 1 ? { O2: oxygen, inert: 1 - oxygen } : { O2: 1 },
    temperature: `${celsius} degC`,
  })
  const blowing = injector(dice, air(site.celsius), amount(daily, 'Sm3/d'), limit)
  const producer = { pressure: amount(site.pressure * dice.between(0.6, 1), 'kPa') }
  // It could warm a tenth of the rock by 300 K in the time given to ignition.
  const heater = {
    power: amount((7e7 * site.volume) / (8640 * days), 'W'),
    temperature: `${dice.between(250, 450)} degC`,
  }
  const igniting = dice.chance(0.6) ? { ...blowing, heater } : { ...blowing, ...air(dice.between(200, 500)) }
  const water = {
    ...{ inject: { water: 1 }, temperature: `${site.celsius} degC`, pressure: amount(limit, 'kPa') },
    rate: amount(daily * dice.across(0.5, 6), 'kg/d'),
  }
  const share = dice.between(0.05, 0.4)
  const gas = dice.pick([0, dice.between(0.05, 0.3), dice.between(0.05, 0.3)])
  return {
    ...fluids,
    initial: {
      saturation: oilZone(dice, gas),
      oil: fluids.components.light && { heavy: 1 - share, light: share },
      gas: gas > 0 ? { inert: 1 } : undefined,
    },
    schedule: [
      { for: amount(0.1 * days, 'd'), injector: igniting, producer },
      ...withShutIn(dice, 0.9 * days, { injector: blowing, producer, ...(isWet && { water }) }),
    ],
  }
}

/** A reservoir or a laboratory tube under any of the processes. */
export function thermalCase(dice: Dice): object {
  const process = dice.pick(PROCESSES)
  const [burns, steams, isGeothermal] = [
    process.endsWith('combustion'),
    process.endsWith('steam'),
    process === 'geothermal',
  ]
  const isRadial = process === 'cyclic steam' || (isGeothermal && dice.chance(0.5))
  const { grid, wells, isTube, ...size } = gridOf(dice, { isRadial, mayBeTube: !isGeothermal, isDear: burns })
  const permeability = isGeothermal
    ? dice.across(2, 500)
    : dice.across(process === 'waterflood' ? 10 : 200, 10000)
  const porosity = isGeothermal ? dice.between(0.03, 0.25) : dice.between(0.15, 0.38)
  const celsius = isGeothermal ? dice.between(170, 320) : dice.between(15, 90)
  const pressure = isGeothermal
    ? boilingPressure(celsius) * dice.across(1.02, 2.5)
    : dice.across(500, steams ? 7000 : burns ? 12000 : 30000)
  const site: Site = {
    ...{ pressure, celsius, volume: size.volume, poreVolume: porosity * size.volume },
    viscosity: process === 'waterflood' ? dice.across(1, 200) : dice.across(10, steams ? 50000 : 5000),
    passes: (viscosity) => (8.5e-5 * permeability * size.area * pressure) / (viscosity * size.length),
  }
  const drawn = {
    waterflood: () => flood(dice, site, false),
    'hot water': () => flood(dice, site, true),
    steam: () => steamflood(dice, site),
    'cyclic steam': () => cyclicSteam(dice, site),
    geothermal: () => geothermal(dice, site, !isRadial),
    'dry combustion': () => combustion(dice, site, false),
    'wet combustion': () => combustion(dice, site, true),
  }[process]()
  const hasGravity = dice.chance(0.85)
  const days = drawn.schedule.reduce((total, stage) => total + parseFloat(stage.for), 0)
  return {
    ...{ model: 'thermal', title: process, grid, ...drawn },
    gravity: hasGravity ? undefined : '0 m/s2',
    rock: rockOf(dice, permeability, porosity, size),
    overburden: isTube
      ? undefined
      : dice.maybe(0.6, () => ({ heatCapacity: '2.3 MJ/m3/K', conductivity: `${dice.between(1, 3)} W/m/K` })),
    relativePermeability: curvesOf(dice, { oil: !isGeothermal, gas: true }),
    capillaryPressure: isGeothermal
      ? undefined
      : dice.maybe(0.3, () => ({
          oilWater: `${dice.across(2, 50)}[kPa] * (1 - sw)^2`,
          gasOil: `${dice.across(2, 30)}[kPa] * sg`,
        })),
    initial: {
      ...drawn.initial,
      ...{ pressure: `${pressure.toFixed(0)} kPa`, temperature: `${celsius} degC` },
      datum: hasGravity ? dice.maybe(0.8, () => '0 m') : undefined,
    },
    wells: {
      injector: wells[0],
      producer: isRadial ? undefined : wells[1],
      water: process === 'wet combustion' ? wells[0] : undefined,
    },
    numerics: {
      enthalpyWeight: dice.pick([1, 1, 1, 0.5]),
      linearSolver: dice.chance(0.15) ? 'iterative' : 'auto',
    },
    report: { every: amount(days / dice.pick([1, 5, 20, 50]), 'd') },
  }
}
