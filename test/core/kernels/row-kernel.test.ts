import { beforeEach, expect, test } from 'vitest'
import { constant, sum, symbol, type Expr } from '../../../core/formula/expression.ts'
import { f } from '../../../core/formula/formula.ts'
import { Arena } from '../../../core/kernels/arena.ts'
import { compileKernels, type Result, type Table } from '../../../core/kernels/row-kernel.ts'
import { runGenerated } from './run-generated.ts'

const [a, b] = ['a', 'b'].map(symbol)
let arena: Arena
beforeEach(() => {
  arena = new Arena()
})

function tableOf(width: number, contents: number[]): Table {
  const values = arena.doubles(contents.length)
  values.set(contents)
  return { values, width }
}
const through = (table: Table, rows: number[]): Table => ({ ...table, via: arena.integers(rows) })

function compile(inputs: [Expr, Table, number][], results: Result[]) {
  const slots = new Map(inputs.map(([input, table, column]) => [input, { table, column }]))
  return compileKernels(arena, [{ name: 'kernel', inputs: slots, results }])[0]
}

test.each([
  [0, 0],
  [0, 1],
  [0, 4],
  [0, 5],
  [1, 4],
  [3, 5],
])('rows %i to %i are written, and no others', (from, to) => {
  const [input, output] = [tableOf(1, [1, 2, 3, 4, 5, 6]), tableOf(1, [-1, -1, -1, -1, -1, -1])]
  compile([[a, input, 0]], [{ table: output, column: 0, value: f`10 * ${a}` }])(from, to)
  expect([...output.values]).toEqual(
    [...input.values].map((x, row) => (row >= from && row < to ? 10 * x : -1)),
  )
})

test('a table of width zero gives every row its present values', () => {
  const [rows, common, output] = [tableOf(1, [1, 2, 3]), tableOf(0, [0, 10]), tableOf(1, [0, 0, 0])]
  const run = compile(
    [
      [a, rows, 0],
      [b, common, 1],
    ],
    [{ table: output, column: 0, value: f`${a} * ${b}` }],
  )
  run(0, 3)
  expect([...output.values]).toEqual([10, 20, 30])
  common.values[1] = -1
  run(0, 3)
  expect([...output.values]).toEqual([-1, -2, -3])
})

test('faces gather from their cells and add into them, even when both lanes share a cell', () => {
  const [pressure, net] = [tableOf(1, [8, 4, 2, 1]), tableOf(1, [100, 100, 100, 100])]
  const [from, to] = [
    [0, 0, 1, 2, 1],
    [1, 2, 3, 3, 2],
  ]
  const flow = f`${a} - ${b}`
  compile(
    [
      [a, through(pressure, from), 0],
      [b, through(pressure, to), 0],
    ],
    [
      { table: through(net, from), column: 0, value: f`-${flow}`, accumulates: true },
      { table: through(net, to), column: 0, value: flow, accumulates: true },
    ],
  )(0, 5)
  expect([...net.values]).toEqual([100 - 4 - 6, 100 + 4 - 3 - 2, 100 + 6 - 1 + 2, 100 + 3 + 1])
})

test('accumulating into a table of width zero sums an odd count of rows', () => {
  const [rows, total] = [tableOf(1, [1, 2, 4, 8, 16]), tableOf(0, [0, 0])]
  compile(
    [[a, rows, 0]],
    [a, constant(1)].map((value, column) => ({ table: total, column, value, accumulates: true })),
  )(0, 5)
  expect([...total.values]).toEqual([31, 5])
})

test.each([
  ['the same table', (table: Table) => table],
  ['another table on the same values', (table: Table) => through(table, [0, 1, 2])],
  ['a table on a part of them', (table: Table) => ({ ...table, values: table.values.subarray(0, 6) })],
])('a kernel reads the old values while it overwrites %s', (_, target) => {
  const state = tableOf(2, [1, 2, 3, 4, 5, 6, 7, 8])
  const table = target(state)
  compile(
    [
      [a, state, 0],
      [b, state, 1],
    ],
    [b, a].map((value, column) => ({ table, column, value })),
  )(0, 3)
  expect([...state.values]).toEqual([2, 1, 4, 3, 6, 5, 7, 8])
})

test('a kernel and its tables outlive the growth of the arena', () => {
  const state = tableOf(1, [3])
  const run = compile([[a, state, 0]], [{ table: state, column: 0, value: f`${a}^2 + 0.5` }])
  arena.doubles(1e6)
  run(0, 1)
  expect(state.values[0]).toBe(9.5)
})

test('a sum of thousands of terms, each with a constant of its own, compiles', () => {
  const count = 10_000
  const total = sum(Array.from({ length: count }, (_, at) => f`${at + 1} * ${a}`))
  expect(runGenerated([total], [a], [[2]])).toEqual([[count * (count + 1)]])
})

test('the branch not taken may be NaN', () => {
  expect(runGenerated([f`if(${a} > 0, sqrt(${a}), 7)`], [a], [[-4], [4]])).toEqual([[7], [2]])
})

test('a symbol without an input is named', () => {
  expect(() => runGenerated([b], [a], [[1]])).toThrow('no input for the symbol "b"')
})
