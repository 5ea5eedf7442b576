import { constant, ONE, symbol, ZERO, type Expr } from '../../../formula/expression.ts'
import { f } from '../../../formula/formula.ts'
import { Arena } from '../../../kernels/arena.ts'
import { randomNumbers } from '../../../maths/random.ts'
import type { MultiscaleCase } from '../../../models/multiscale/multiscale-case.ts'
import { libraryOf, MultiscaleSolver } from '../../../models/multiscale/solver.ts'
import { isotropic } from '../../../schemes/cells/medium.ts'
import { patternOf } from '../../../linear/pattern.ts'
import { logNormal } from '../../../schemes/cells/random-structures.ts'
import { interpolation } from '../../../schemes/lattice/interpolation.ts'
import { LatticeSpace } from '../../../schemes/lattice/lattice-space.ts'
import { Equations, Matrix } from '../../../schemes/lattice/matrix.ts'
import { dot } from '../../../schemes/lattice/values.ts'
import { DiscontinuousSystem } from '../../../schemes/multiscale/discontinuous.ts'
import { Evolution } from '../../../schemes/multiscale/evolution.ts'
import type { SimplexOptions } from '../../../schemes/multiscale/simplices.ts'
import { asPrinted, atLeast, atMost, convergence, fittedOrder, within, withinShare } from '../checks.ts'
import { PI, sourceFor, X, Y } from '../exact-fields.ts'
import { together, type Depth, type Findings, type Verification } from '../verification.ts'
import { LUMPY } from './abdulle-vilmart.ts'
import { brokenErrors, wantedOn } from './broken-norm.ts'
import { cellOf, paperCase, spaceOf, type PaperCase } from './paper-case.ts'

const WAVES = f`sin(${2 * PI} * ${X}) * sin(${2 * PI} * ${Y})`
const BASE = { method: 'dg-hmm', period: 0.001 } as const

/** A case's fine coefficients, and its homogenised velocity, of which the tensor is ν times the diagonal. */
const MEDIA = {
  A: { fine: [LUMPY, LUMPY], coarse: [ONE, ONE], at: () => [1, 1], speed: Math.SQRT2 },
  B: {
    fine: [
      '1 / (X^3 + 3 + 2 * sqrt(17) / (8 * S1 + 9))',
      '1 / (Y^2 + 0.05 + (X * Y + 1) * 2 * sqrt(17) / (8 * C2 + 9))',
    ],
    coarse: [f`1 / (${X}^3 + 5)`, f`1 / (${Y}^2 + 0.05 + 2 * (${X} * ${Y} + 1))`],
    at: ([x, y]: readonly number[]) => [1 / (x ** 3 + 5), 1 / (y ** 2 + 0.05 + 2 * (x * y + 1))],
    speed: Math.hypot(1 / 5, 1 / 2.05),
  },
}

function caseOf(name: 'A' | 'B', peclet: number, count: number, micro: number, u: Expr = WAVES): PaperCase {
  const [{ fine, coarse }, nu] = [MEDIA[name], Math.SQRT2 / peclet]
  const source = sourceFor(
    u,
    [
      [f`${nu} * ${coarse[0]}`, ZERO],
      [ZERO, f`${nu} * ${coarse[1]}`],
    ],
    coarse,
  )
  return {
    ...BASE,
    cells: [count, count],
    micro,
    a: { xx: `${nu} * ${fine[0]}`, yy: `${nu} * ${fine[1]}` },
    b: fine,
    source,
  }
}

/** The scheme of a user's case, on a mesh whose nodes are moved. */
function solvedOn(problem: MultiscaleCase, moved: SimplexOptions['moved']) {
  const arena = new Arena()
  const library = libraryOf(arena, problem)
  if (!library) throw new Error('The method has no cell problems.')
  const system = new DiscontinuousSystem(arena, problem.domain, library.source, { moved })
  return { system, u: new Evolution(system).settle(arena).u }
}

/** An 8 by 8 mesh with its inner nodes moved at random, and then refined evenly. */
function perturbed(): SimplexOptions['moved'] {
  const [space, random] = [
    new LatticeSpace({ size: [1, 1], counts: [8, 8], element: 'simplex' }),
    randomNumbers(1),
  ]
  const outer = new Set(space.outerNodes())
  const nodes = space.nodes.map((along) =>
    along.map((x, node) => (outer.has(node) ? x : x + (random() - 0.5) / 20)),
  )
  return (node) =>
    nodes
      .map(
        interpolation(
          space,
          node.map((x) => Float64Array.of(x)),
        ),
      )
      .map(([x]) => x)
}

function errorOf(name: 'A' | 'B', peclet: number, count: number, micro: number): number {
  const { system, u } = solvedOn(paperCase(caseOf(name, peclet, count, micro)), perturbed())
  const { at, speed } = MEDIA[name]
  const { value, gradient, penalty, upwind } = brokenErrors(
    system.mesh,
    u,
    wantedOn(system.mesh, WAVES)(),
    at,
  )
  return Math.sqrt(((speed * Math.SQRT2) / peclet) * (gradient + penalty) + speed * value + upwind)
}

function cells(): Findings {
  const levels = [16, 32, 64]
  const found = levels.map((micro) => cellOf(caseOf('A', Math.SQRT2, 4, micro)))
  const study = convergence(
    'Cell of A',
    'N',
    levels,
    found.map(({ a }) => ({ a: a[0][0] - 1 })),
  )
  const { a, b } = found[2]
  const checks = [0, 1].flatMap((k) => [
    withinShare(`A: a${k + 1}${k + 1} over ν`, a[k][k], 1, 0.01),
    withinShare(`A: b${k + 1}, whose plain mean is 2.183`, b[k], 1, 0.01),
    within(`A: b${k + 1} against the sum of its column of a`, b[k], a[0][k] + a[1][k], 1e-10),
    within(`A: order of the cell from N = ${levels[k]}`, study.orders('a')[k], 2, 0.3),
  ])
  return { checks, tables: [study.table] }
}

function orders(depth: Depth): Findings {
  const studies = (['A', 'B'] as const).flatMap((name) =>
    [
      { peclet: 1, micro: [3, 4, 6, 8], order: 1, slack: 0.2 },
      { peclet: 1e6, micro: [5, 8, 14, 23], order: 1.5, slack: 0.25 },
    ].map(({ peclet, micro, order, slack }) => {
      const levels = [8, 16, 32, 64].slice(0, depth === 'full' ? 4 : 3)
      const study = convergence(
        `${name}, Pe = ${peclet}`,
        'N',
        levels,
        levels.map((count, at) => ({ error: errorOf(name, peclet, count, micro[at]) })),
      )
      return {
        tables: [study.table],
        checks: [
          within(
            `${name}, Pe = ${peclet}: fitted order`,
            fittedOrder(study.errors('error'), levels),
            order,
            slack,
          ),
        ],
      }
    }),
  )
  if (depth === 'coarse') return together(...studies)
  const plateau = Math.log2(errorOf('A', 1, 64, 4) / errorOf('A', 1, 128, 4))
  return together(...studies, {
    checks: [atMost('A with 4 elements to a cell: order from N = 64', plateau, 0.3)],
  })
}

/** The same equations among continuous functions, on which every term of the faces vanishes. */
function continuousSolution(system: DiscontinuousSystem): Float64Array {
  const { space } = system.mesh
  const { stiffness, load } = system.at(0, new Float64Array(space.unknowns.length))
  const [from, to]: number[][] = [[], []]
  stiffness.each((row, column) => void (from.push(space.unknowns[row]), to.push(space.unknowns[column])))
  const [matrix, joined] = [new Matrix(patternOf(space.size, [{ from, to }])), new Float64Array(space.size)]
  stiffness.each((row, column, value) => matrix.add(space.unknowns[row], space.unknowns[column], value))
  load.forEach((value, row) => (joined[space.unknowns[row]] += value))
  const nodal = new Equations(new Arena(), matrix.pattern, 2)
    .set([1, matrix])
    .solve(joined, new Float64Array(space.size), space.outerNodes())
  return Float64Array.from(space.unknowns, (node) => nodal[node])
}

function layer(depth: Depth): Partial<Findings> {
  // Two thirds of the mesh are even up to 0.9, and the rest narrows to 0.0005 at the outlet.
  const graded = (x: number) =>
    x <= 2 / 3 + 1e-9 ? 1.35 * x : 1 - (0.1 * (0.6 ** (30 * x - 20) - 0.6 ** 10)) / (1 - 0.6 ** 10)
  const errors = (depth === 'full' ? [3, 4, 5, 6, 7, 8] : [3, 8]).map((power) => {
    const exact = f`${X} * ${Y} * (1 - exp(${-(10 ** power)} * (1 - ${X}) * (1 - ${Y})))`
    const { system, u } = solvedOn(paperCase(caseOf('A', 10 ** power, 30, 16, exact)), (node) =>
      node.map(graded),
    )
    const wanted = wantedOn(system.mesh, exact)()
    const errorIn = (found: Float64Array) =>
      Math.sqrt(
        brokenErrors(
          system.mesh,
          found,
          wanted,
          MEDIA.A.at,
          (corners) => Math.max(...corners.flat()) < 0.9001,
        ).value,
      )
    return { dg: errorIn(u), continuous: power === 8 ? errorIn(continuousSolution(system)) : NaN }
  })
  const last = errors[errors.length - 1]
  return {
    checks: [
      atMost(
        'C: worst L2 error away from the layer, Pe = 1e3 to 1e8',
        Math.max(...errors.map(({ dg }) => dg)),
        0.02,
      ),
      atLeast('C: error of continuous elements over it, at Pe = 1e8', last.continuous / last.dg, 10),
    ],
  }
}

function random(depth: Depth): Partial<Findings> {
  const fields = [1, 2].map((seed) => logNormal(Math.sqrt(0.5), [0.01, 0.02], seed))
  const medium = {
    period: [1, 1],
    diffusion: isotropic(2, symbol('a')),
    velocity: [symbol('b'), ZERO],
    structures: { a: fields[0], b: fields[1] },
  }
  const solve = (paper: Pick<PaperCase, 'method' | 'cells' | 'micro' | 'cell'>) =>
    new MultiscaleSolver({
      ...paperCase({ ...paper, period: 1, a: '1', b: ['1', '0'], source: constant(1) }),
      medium,
    })
  const energyOf = (solver: MultiscaleSolver, slopes: Float64Array[]) =>
    Math.sqrt(
      spaceOf(solver).integral(
        dot(
          slopes,
          solver.system.coefficients.a.map((row) => dot(row, slopes)),
        ),
      ),
    )
  const printed = [0.1768, 0.1779, 0.1793, 0.1811, 0.1823]
  const [count, levels] = depth === 'full' ? [32, [0, 1, 2, 3, 4]] : [8, [0]]
  const energies = levels.map((level) => {
    const box = `${0.015 * 2 ** level} m`
    const solver = solve({
      method: 'dg-hmm',
      cells: [count, count],
      micro: 8 * 2 ** level,
      cell: { box: [box, box], boundary: 'dirichlet' },
    })
    const { system, evolution } = solver
    if (!(system instanceof DiscontinuousSystem)) return NaN
    const slopes = [0, 1].map((axis) =>
      Float64Array.from(system.mesh.elements, (one, element) =>
        one.slopes.reduce((sum, slope, k) => sum + slope[axis] * evolution.u[3 * element + k], 0),
      ),
    )
    return energyOf(solver, slopes)
  })
  const checks = energies.map((energy, level) =>
    asPrinted(withinShare(`D: energy with δ = ${0.015 * 2 ** level}`, energy, printed[level], 0.1)),
  )
  if (depth === 'coarse') return { checks }
  const fine = solve({ method: 'resolved', cells: [512, 512] })
  const reference = energyOf(fine, spaceOf(fine).gradient(fine.evolution.u))
  const [first, last] = [energies[0], energies[energies.length - 1]].map((energy) =>
    Math.abs(energy - reference),
  )
  return {
    checks: [
      ...checks,
      asPrinted(withinShare('D: energy of the resolved run', reference, 0.1859, 0.1)),
      atMost("D: the largest box's distance from it, over the smallest's", last / first, 1),
    ],
  }
}

export const abdulleHuberSteady: Verification = {
  name: 'dg-hmm',
  title: 'Discontinuous multiscale elements for steady advection and diffusion',
  source: 'Abdulle and Huber',
  run: (depth) => together(cells(), orders(depth), layer(depth), random(depth)),
}
