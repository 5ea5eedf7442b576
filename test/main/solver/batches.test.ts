import { expect, test } from 'vitest'
import type { Frame, Outcome, RunEvent } from '../../../core/models/simulation.ts'
import { inBatches } from '../../../main/solver/batches.ts'

const frame = (time: number, cells = 1): RunEvent => ({
  type: 'frame',
  frame: { time, series: [], fields: [new Float64Array(cells)] },
})
const step = (time: number): RunEvent => ({ type: 'step', time, steps: time })
const END: RunEvent = { type: 'end', outcome: { time: 9 } as Outcome }

/** The times of the frames in each batch, for events that come at the given moments, in ms. */
function batchesOf(...timed: [number, RunEvent][]): number[][] {
  let clock = 0
  function* events() {
    for (const [moment, event] of timed) {
      clock = moment
      yield event
    }
  }
  return [...inBatches(events(), () => clock)].map(({ frames }) => frames.map(({ time }) => time))
}

test('frames of a fast run share a batch', () => {
  expect(
    batchesOf([0, frame(0)], [1, frame(1)], [2, frame(2)], [500, step(3)], [501, frame(3)], [502, END]),
  ).toEqual([[0], [1, 2], [3]])
})

test('a frame of a slow run does not wait for the next step', () => {
  expect(batchesOf([0, frame(0)], [9000, step(1)], [9001, frame(1)], [18000, END])).toEqual([
    [0],
    [],
    [1],
    [],
  ])
})

test('large frames are not gathered', () => {
  expect(batchesOf([0, frame(0, 1e6)], [0, frame(1, 1e6)], [0, frame(2, 1e6)], [0, END])).toEqual([
    [0],
    [1],
    [2],
    [],
  ])
})

test('each batch holds the values of its frames, whatever their lengths', () => {
  const frames = [3, 1e5, 0, 2e5, 7].map((cells, time) => ({
    time,
    series: [time, NaN, -Infinity].slice(0, time),
    fields: [cells, 2].map((length) => Float64Array.from({ length }, (_, cell) => time + cell / 7)),
  }))
  const plain = ({ time, series, fields }: Frame) => [time, series, fields.map((values) => values.join())]
  const events = [...frames.map((frame): RunEvent => ({ type: 'frame', frame })), END]
  const saved = Array.from(
    inBatches(events, () => 0),
    (batch) => batch.frames.map(plain),
  )
  expect(saved.map(({ length }) => length)).toEqual([1, 3, 1])
  expect(saved.flat()).toEqual(frames.map(plain))
})
