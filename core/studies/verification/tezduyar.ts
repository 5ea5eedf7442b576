import { f } from '../../formula/formula.ts'
import { erfc } from '../../maths/erfc.ts'
import { largest, rangeOf } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { gridMesh, spaced, type GridMesh } from '../../mesh/tensor-meshes.ts'
import { tensor } from '../../schemes/forms/tensors.ts'
import type { Patch } from '../../schemes/transport/problem.ts'
import { addedDiffusionShare, REACTION_RULES, supg, type SupgOptions } from '../../schemes/transport/supg.ts'
import { asPrinted, atLeast, atMost, between, within, withinShare } from './checks.ts'
import { PI, X, Z } from './exact-fields.ts'
import { runCase } from './run-case.ts'
import { component, fed, fixed, lawOf, open, problemOn, sideOf, vectorLaw } from './transport-cases.ts'
import { march } from './transport-errors.ts'
import { together, type Depth, type Verification } from './verification.ts'

const [FOOT, DAY] = [0.3048, 86400]

/** Over an endless step, the mean of Crank and Nicolson's two states is the steady one. */
function steadyDecay(
  mesh: GridMesh,
  speed: ReturnType<typeof f>,
  rate: number,
  outlet: Patch,
  options: SupgOptions,
) {
  const last = outlet.carried[0].value([1, 0, 0], 0)
  const decaying = component({
    initial: lawOf(f`if(${X} < 1e-9, 1, if(${X} > 1 - 1e-9, ${last}, 0))`),
    source: (_, [c]) => f`${-rate} * ${c}`,
  })
  const patches = [open(sideOf(mesh, 'left'), fixed(1)), outlet]
  const scheme = supg(problemOn(mesh, [decaying], { patches, velocity: vectorLaw([speed, 0, 0]) }), options)
  const start = Float64Array.from(scheme.solution.values()[0])
  march(scheme, 1e30, 1)
  return scheme.solution.values()[0].map((value, node) => (value + start[node]) / 2)
}

function steady() {
  const deltas = [
    [0.1, 0.0034199],
    [1, 0.390728],
    [10, 14.66667],
    [25, 39.66667],
  ].map(([gamma, delta]) =>
    withinShare(`δ at γ = ${gamma}`, gamma * addedDiffusionShare(gamma, 1 / 6).value, delta, 1e-4),
  )
  const line = gridMesh(spaced(0, 1, 10), [0, 1])
  const nodal = (Object.keys(REACTION_RULES) as (keyof typeof REACTION_RULES)[]).map((reactionRule) => {
    const misses = [0.1, 1, 10, 25].map((gamma) => {
      const outlet = open(sideOf(line, 'right'), fixed(Math.exp(-20 * gamma)))
      const values = steadyDecay(line, f`1`, 20 * gamma, outlet, { reactionRule })
      return largest(values.map((value, node) => value - Math.exp(-2 * gamma * (node % 11))))
    })
    return atMost(`Steady decay, ${reactionRule} rule: miss at the nodes`, largest(misses), 1e-10)
  })
  // The paper's grading is lost. Its first cells are 0.04 long, which gives its γ = 0.1.
  const channel = gridMesh(spaced(0, (0.04 * (1.03 ** 40 - 1)) / 0.03, 40, 1.03), spaced(0, 1, 20))
  const undershoot = (reactionDiffusion: 'on' | 'off') =>
    -rangeOf(
      steadyDecay(channel, f`1 - ${Z}^2`, 5, open(sideOf(channel, 'right'), fed(0)), { reactionDiffusion }),
    )[0]
  const plane = [
    asPrinted(between('Parabolic flow: undershoot of SUPG alone', undershoot('off'), 0.5, 0.62), 0.57),
    asPrinted(atMost('Parabolic flow: undershoot with added diffusion', undershoot('on'), 0.01), 0),
  ]
  return { checks: [...deltas, ...nodal, ...plane] }
}

/** The paper's step and rate disagree with its own γ = 25 and Courant number of 0.8. These agree. */
function pulse(rate: number, reactionDiffusion: 'on' | 'off') {
  const mesh = gridMesh(spaced(0, 1, 50), [0, 1])
  const inlet = fixed((_, t) => (t < 0.4 ? (1 - Math.cos((2 * PI * t) / 0.4)) / 2 : 0))
  const components = [-rate, rate].map((gain) => component({ source: (_, [a]) => f`${gain} * ${a}` }))
  const patches = [open(sideOf(mesh, 'left'), inlet, fixed(0)), open(sideOf(mesh, 'right'), fed(0), fed(0))]
  const scheme = supg(problemOn(mesh, components, { patches, velocity: vectorLaw([1, 0, 0]) }), {
    reactionDiffusion,
  })
  const plotted: Float64Array[][] = []
  const { low } = march(scheme, 64 * 0.016, 64, (count) => {
    if (count % 16 === 0) plotted.push(scheme.solution.values().map((values) => values.slice()))
  })
  return { low, plotted, sums: plotted.flatMap(([a, b]) => [...a.map((value, node) => value + b[node])]) }
}

function transient() {
  const [plain, added, slow] = [pulse(2500, 'off'), pulse(2500, 'on'), pulse(3, 'on')]
  const checks = [
    asPrinted(within('Pulse, SUPG alone: least A at step 16', rangeOf(plain.plotted[0][0])[0], -0.45, 0.02)),
    asPrinted(atLeast('Pulse, SUPG alone: most B at step 16', rangeOf(plain.plotted[0][1])[1], 1.3), 1.45),
    asPrinted(atLeast('Pulse, added diffusion: least A', added.low, -0.002)),
    asPrinted(
      atMost('Pulse, added diffusion: most B', rangeOf(...added.plotted.map(([, b]) => b))[1], 1.002),
      1,
    ),
    atMost(
      'Pulse: change of A + B with the rate',
      largest(added.sums.map((one, at) => one - slow.sums[at])),
      1e-10,
    ),
  ]
  return { checks }
}

/** Half of the layer and its rock, in feet and days. Heat capacities are relative to water's. */
function lauwerier(depth: Depth) {
  const [rate, thickness, end, layer, rock, conductivity] = [
    200 * 5.6146,
    20,
    10,
    2.388 * 0.34 * 0.85,
    36 / 62.4,
    34 / 62.4,
  ]
  const rings = depth === 'full' ? 120 : 60
  const mesh = gridMesh(spaced(0.25, 24, rings), [0, ...spaced(10, 24, 24, 1.2)])
  const inLayer = (inside: number, outside: number) =>
    f`2 * ${PI} * ${X} * if(${Z} < 10, ${inside}, ${outside})`
  const heat = component({
    capacity: lawOf(inLayer(layer, rock)),
    // Nothing is conducted along the radius, and the layer is all but uniform in height.
    dispersion: (at) =>
      tensor((i, j) => (i === 2 && j === 2 ? lawOf(inLayer(1e3 * conductivity, conductivity))(at) : 0)),
  })
  const patches = [open(sideOf(mesh, 'left'), fed(1)), open(sideOf(mesh, 'right'), fed(0))]
  const scheme = supg(
    problemOn(mesh, [heat], {
      patches,
      velocity: vectorLaw([f`if(${Z} < 10, ${rate / thickness}, 0)`, 0, 0]),
    }),
  )
  march(scheme, end, 2 * rings)
  const front = Math.sqrt((rate * end) / (PI * thickness * layer))
  const misses = mesh.lines[0].flatMap((r, node) => {
    const [area, arrival] = [PI * r * r, end * (r / front) ** 2]
    const exact =
      r < front ? erfc((area * Math.sqrt(conductivity * rock)) / (rate * Math.sqrt(end - arrival))) : 0
    return Math.abs(r / front - 1) > 0.2 ? [scheme.solution.values()[0][node] - exact] : []
  })
  return {
    checks: [
      atMost("Miss of Lauwerier's solution, a fifth of the radius from the front", largest(misses), 0.03),
    ],
  }
}

function tracerTest(text: string, settings: string[]) {
  const run = runCase(text, ['method=supg', ...settings])
  const [{ centres }, rings] = [run.layout.mesh, 40]
  /** ft, in the middle of the layer when the well is opened: the top of the parabola through the highest cells. */
  function peak(name: string): number {
    const values = run.field(name, 14 * DAY).subarray(0, rings)
    const top = values.indexOf(Math.max(...values))
    const shift =
      (values[top - 1] - values[top + 1]) / (2 * (values[top - 1] - 2 * values[top] + values[top + 1]))
    return (centres[3 * top] + shift * (centres[3 * top + 3] - centres[3 * top])) / FOOT
  }
  function arrival(name: string): number {
    const values = run.series(`boundary.inner.${name}`)
    return values.reduce((total, value, at) => total + value * run.times[at], 0) / totalOf(values)
  }
  return { apart: peak('alcohol') - peak('ester'), lag: arrival('ester') - arrival('alcohol') }
}

function singleWell(text: string) {
  const warm = ['parameters.injected=624 degR']
  const [cold, even, lean] = [[], warm, [...warm, 'parameters.Sor=0.1']].map((settings) =>
    tracerTest(text, settings),
  )
  const fitted = 0.1 + (0.05 * (cold.lag - lean.lag)) / (even.lag - lean.lag)
  // The paper gives no rate or partition, so its own figures are only trends.
  const checks = [
    asPrinted(
      atLeast("Tracer test, cold: ft from the ester's peak out to the alcohol's", cold.apart, 0.1),
      1,
    ),
    within('Tracer test, isothermal: the same, in cells of 1 ft', even.apart, 0, 1),
    asPrinted(atMost('Tracer test: Sor of an isothermal fit, truly 0.15', fitted, 0.149), 0.13),
  ]
  return { checks }
}

export const tezduyar: Verification = {
  name: 'supg',
  title: 'Fast reactions in a flow, and a single-well tracer test',
  source: 'Tezduyar, Park and Deans',
  caveat:
    "The pulse takes another step and rate than those printed, which contradict the paper's own numbers. Of the tracer test only the direction of its effects is checked.",
  run: (depth, readAsset) =>
    together(
      steady(),
      transient(),
      lauwerier(depth),
      singleWell(readAsset('examples/single-well-tracer-test.yaml')),
    ),
}
