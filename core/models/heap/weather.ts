import { formatQuantity } from '../../formula/kinds.ts'
import { pressureAtAltitude } from '../../laws/moist-air.ts'
import { readQuantity } from '../schema/reading.ts'
import type { Scope } from '../schema/scope.ts'
import type { HeapInput } from './schema.ts'

const ELEMENTS = ['temperature', 'humidity', 'sun', 'rain', 'evaporation'] as const
export type WeatherElement = (typeof ELEMENTS)[number]

/** K */
export const ROOM_TEMPERATURE = 293.15
/** At how many times over the run a formula is checked against its range. */
const CHECKS = 200
const MAX_BREAKS = 100_000

export interface Weather {
  /** Pa, outside the heap. */
  readonly pressure: number
  /** One value, or a function of time. */
  readonly elements: Record<WeatherElement, number | ((time: number) => number)>
  /** The rows of its tables, so that no step passes over a storm. */
  readonly breaks: readonly number[]
}

export const valueAt = (element: Weather['elements']['rain'], time: number): number =>
  typeof element === 'number' ? element : element(time)

export function readWeather(input: HeapInput, scope: Scope): Weather {
  const { weather = {}, heat, air, species = {} } = input
  const duration = input.schedule.reduce((total, stage) => total + stage.for, 0)
  const period = weather.period ?? Infinity
  const unused = (key: keyof typeof weather, why: string) => {
    if (weather[key] !== undefined) scope.warn(['weather', key], `It has no effect, because ${why}.`)
  }
  if (!heat)
    for (const key of ['temperature', 'sun'] as const)
      unused(key, 'without "heat" the temperature stays as it starts')
  if (!heat || !air) unused('humidity', 'vapour is carried only with both "air" and "heat"')
  if (!air && !Object.values(species).some(({ gas }) => gas))
    unused('altitude', 'there is neither moving air nor a gas')

  const defaults = {
    temperature: input.initial.temperature ?? ROOM_TEMPERATURE,
    humidity: 0.5,
    sun: 0,
    rain: 0,
    evaporation: 0,
  }
  const elements: Weather['elements'] = defaults
  const knots: number[] = []
  for (const key of ELEMENTS) {
    const given = weather[key]
    if (!given) continue
    const law = scope.law(given)
    if (given.form === 'table') {
      knots.push(...given.rows.map(([time]) => readQuantity(time, 'time')))
      const last = knots[knots.length - 1]
      if (last < 0.99 * Math.min(period, duration) && given.rows[given.rows.length - 1][1] !== 0) {
        scope.warn(
          law.path,
          `The table ends at ${formatQuantity(last, 'time', input.display)}, and its last value holds from there.`,
        )
      }
    }
    for (let check = 0; check <= CHECKS && given.form === 'formula'; check++) {
      const t = (Math.min(period, duration) * check) / CHECKS
      law.checkedAt({ t }, ` at ${formatQuantity(t, 'time', input.display)}`)
    }
    elements[key] = law.variables.length === 0 ? law.at({}) : (time) => law.at({ t: time % period })
  }
  if (Object.values(elements).every((element) => typeof element === 'number'))
    unused('period', 'the weather does not change')

  const repeats = Math.min(Math.ceil(duration / period), MAX_BREAKS / (knots.length + 1))
  const cycle = [...knots.filter((time) => time < period), period]
  const breaks = weather.period
    ? Array.from({ length: repeats }, (_, at) => cycle.map((time) => time + at * period)).flat()
    : knots
  return { pressure: pressureAtAltitude(weather.altitude ?? 0), elements, breaks }
}
