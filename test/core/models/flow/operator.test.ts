import { expect, test } from 'vitest'
import { noFiles } from '../../../../core/case/read-case.ts'
import { readFlowCase } from '../../../../core/models/flow/flow-case.ts'
import { flowSchema } from '../../../../core/models/flow/schema.ts'
import { Scope } from '../../../../core/models/schema/scope.ts'

const DIAGONAL = { x: '1[D] * (1 + x * y / 1[m2])', y: '1[D] * (2 + sin(x / 1[m]))', z: '0.5 D' }
const UNEVEN = ['0.1 m', '0.3 m', '0.2 m', '0.4 m', '0.25 m']

test.each([
  [5, 1, DIAGONAL],
  [7, 5, DIAGONAL],
  [9, 1, { ...DIAGONAL, xy: '0.4[D] * cos(y / 1[m])' }],
])(
  'mixed fluxes make a symmetric matrix with zero row sums and %i entries in an inner row',
  (entries, layers, permeability) => {
    const input = flowSchema.parse({
      ...{
        porefront: 1,
        model: 'flow',
        flux: 'mixed',
        initial: { pressure: '1 bar' },
        schedule: [{ for: '1 s' }],
      },
      grid: { cells: [5, 5, layers], size: [UNEVEN, UNEVEN, '1 m'] },
      rock: { porosity: 0.2, permeability },
      fluid: { viscosity: '1 cP', compressibility: '1e-9 1/Pa' },
    })
    const { operator, formation } = readFlowCase(input, new Scope(input, noFiles))
    const { count, faces } = formation.grid
    // Each column is what flows out of the cells when one of them has a unit of pressure.
    const columns = Array.from({ length: count }, (_, raised) => {
      const outflows = new Float64Array(count)
      operator.faceFlows(new Float64Array(count).with(raised, 1)).forEach((flow, face) => {
        outflows[faces.from[face]] += flow
        outflows[faces.to[face]] -= flow
      })
      return outflows
    })
    const middle = (count - 1) / 2
    const slack = 1e-13 * columns[middle][middle]
    expect(
      Math.max(
        ...columns.flatMap((column, j) => [...column].map((value, i) => Math.abs(value - columns[i][j]))),
      ),
    ).toBeLessThan(slack)
    expect(
      Math.max(...columns.map((_, i) => Math.abs(columns.reduce((sum, column) => sum + column[i], 0)))),
    ).toBeLessThan(slack)
    expect(columns.filter((column) => Math.abs(column[middle]) > slack)).toHaveLength(entries)
  },
)
