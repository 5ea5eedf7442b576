import { sum, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { difference, dot, pointAt } from '../../mesh/points.ts'
import type { State } from '../../schemes/finite-volume/system.ts'
import type { Field, Series } from '../implicit-run.ts'
import { figureOf, highest, oxidantOf, ratio, type Outputs, type Sources } from './output-parts.ts'

/** K; an injection that differs from the rock by less makes no front. */
const NOTICEABLE = 5
/** The fire has left a cell when that releases less than this share of the most heat that it did. */
const SPENT = 0.1
/** K; a cell has been in the fire if it rose by this, or by half as much as any. */
const BURNT = 150
/** Arrivals make a front if a straight line explains this share of their variance. */
const LEAST_FIT = 0.5

interface Tracker {
  readonly label: string
  readonly fields: Field[]
  /** m from the nearest injector. */
  position(now: State): number
  /** When the front passed each cell, or zero. */
  arrivals(now: State): Float64Array
}

/** The burning zone lies where heat is released fastest, and passed a cell when that was so there. */
function burningZone(
  { system, cells, balances, thermal }: Sources,
  distances: Float64Array,
  peak: Expr,
): Tracker {
  const { reactions, reservoir, initial } = thermal
  const release = sum(reactions.map(({ heat }, at) => f`${heat} * ${balances.rates[at]}`))
  const most = cells.memory(0, (before) => f`max(${before}, ${release})`)
  const when = cells.memory(
    0,
    (before) => f`if(${release} > ${most.before}, ${system.clock.time}, ${before})`,
  )
  const passage = f`if(${release} < ${SPENT} * ${most.now}, ${when.now}, 0)`
  const [releases, hottest, times] = [release, peak, passage].map((value) => cells.result(value))
  return {
    label: 'Burning zone',
    fields: [],
    position(now) {
      // Squared, so that slow oxidation over a large volume does not outweigh the front.
      const weights = now
        .values(releases)
        .map((power, cell) => Math.max(power, 0) ** 2 * reservoir.grid.volumes[cell])
      return ratio(
        weights.reduce((all, weight, cell) => all + weight * distances[cell], 0),
        weights.reduce((a, b) => a + b),
      )
    },
    arrivals(now) {
      const rises = now.values(hottest).map((T, cell) => T - initial.temperature[cell])
      const least = Math.min(highest(rises) / 2, BURNT)
      return now.values(times).map((time, cell) => (rises[cell] >= least ? time : 0))
    },
  }
}

/** The thermal front is where the rock has gone half of the `change` [K] that the injection can bring. */
function thermalFront(
  { system, cells, state, thermal }: Sources,
  distances: Float64Array,
  change: number,
): Tracker {
  const { time, step } = system.clock
  const { from, to } = thermal.reservoir.grid.faces
  const past = f`(${state.T} - ${cells.data((cell) => thermal.initial.temperature[cell])}) / ${change} - 0.5`
  const crossed = f`${time} - ${step} * ${past} / max(${past} - ${cells.previous(past)}, 1e-30)`
  const arrival = cells.memory(
    0,
    (before) => f`if(${before} > 0, ${before}, if(${past} > 0, ${crossed}, 0))`,
  ).now
  const [margins, times] = [past, arrival].map((value) => cells.result(value))
  return {
    label: 'Thermal front',
    fields: [{ name: 'frontTime', label: 'Arrival of the thermal front', kind: 'time', value: arrival }],
    position(now) {
      const margin = now.values(margins)
      let farthest = highest(distances.map((distance, cell) => (margin[cell] > 0 ? distance : 0)))
      from.forEach((near, face) => {
        const far = to[face]
        if (margin[near] * margin[far] >= 0) return
        const share = margin[near] / (margin[near] - margin[far])
        farthest = Math.max(farthest, distances[near] + share * (distances[far] - distances[near]))
      })
      return farthest
    },
    arrivals: (now) => now.values(times),
  }
}

/** The slope of the straight line through the points; zero if they do not follow one. */
function slopeOf(points: readonly (readonly [time: number, distance: number])[]): number {
  const [time, distance] = [0, 1].map(
    (axis) => points.reduce((all, point) => all + point[axis], 0) / points.length,
  )
  const moment = (a: number, b: number) =>
    points.reduce((all, [t, d]) => all + (t - time) ** a * (d - distance) ** b, 0)
  const [inTime, joint, inDistance] = [moment(2, 0), moment(1, 1), moment(0, 2)]
  const isLine = inTime > 1e-12 * time ** 2 && joint ** 2 >= LEAST_FIT * inTime * inDistance
  return isLine ? joint / inTime : 0
}

/** Where the front is, and its mean speed over the cells that it has passed. `peak` is a cell's highest temperature. */
export function frontOutputs(sources: Sources, peak: Expr): Outputs {
  const { thermal } = sources
  const { wells, controls, initial, reservoir } = thermal
  const injections = wells.map(({ openings }, well) => ({
    openings,
    changes: controls
      .flatMap((stage) => stage[well]?.injection ?? [])
      .map(({ temperature }) => temperature - initial.temperature[openings[0].cell]),
  }))
  const change = injections
    .flatMap(({ changes }) => changes)
    .reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0)
  const burns = oxidantOf(thermal) !== undefined
  if (!burns && Math.abs(change) < NOTICEABLE) return {}

  const { centres } = reservoir.grid.view
  const origins = injections
    .flatMap(({ openings, changes }) => (changes.length > 0 ? openings : []))
    .map(({ cell }) => pointAt(centres, cell))
  const distances = reservoir.grid.volumes.map((_, cell) => {
    const centre = pointAt(centres, cell)
    return Math.sqrt(
      origins
        .map((origin) => difference(centre, origin))
        .reduce((least, way) => Math.min(least, dot(way, way)), Infinity),
    )
  })
  const tracker = burns ? burningZone(sources, distances, peak) : thermalFront(sources, distances, change)
  // Wells disturb the cells that they open.
  const opened = new Set(wells.flatMap(({ openings }) => openings.map(({ cell }) => cell)))
  const { label } = tracker
  const position: Series = {
    ...{ name: 'front.position', label, kind: 'length', chart: 'Distance of the front from the injector' },
    read: (now) => tracker.position(now),
  }
  const speed: Series = {
    ...{ name: 'front.speed', label, kind: 'speed', chart: 'Mean speed of the front so far' },
    read(now) {
      const arrivals = tracker.arrivals(now)
      const passed = [...arrivals.keys()].filter((cell) => arrivals[cell] > 0 && !opened.has(cell))
      return slopeOf(passed.map((cell) => [arrivals[cell], distances[cell]]))
    },
  }
  return {
    series: [position, speed],
    fields: tracker.fields,
    figures: (now) => [figureOf(speed, now, `${label}, mean speed`)].filter(({ value }) => value !== 0),
  }
}
