import { formatQuantity } from '../../../formula/kinds.ts'
import { ATMOSPHERE } from '../../../formula/unit-table.ts'
import { twoPointMesh } from '../../../mesh/two-point.ts'
import type { Marker } from '../../../mesh/view-mesh.ts'
import { FractionalGalerkin } from '../../../schemes/fractional-flow/fractional-galerkin.ts'
import { MixedFiniteVolumes } from '../../../schemes/fractional-flow/mixed-fv.ts'
import type { TwoPhaseProblem } from '../../../schemes/fractional-flow/problem.ts'
import type { Scheme } from '../../../schemes/fractional-flow/scheme.ts'
import type { Scope } from '../../schema/scope.ts'
import type { Simulation } from '../../simulation.ts'
import { timetableOf } from '../../timetable.ts'
import { retentionPlots } from '../ore-curves.ts'
import type { HeapInput } from '../schema.ts'
import { readBoundaries } from './boundaries.ts'
import { readDomain, type Domain } from './domain.ts'
import { readOre, type OreNeeds } from './ore.ts'
import { FIELDS, seriesOf } from './outputs.ts'
import { run } from './run.ts'
import { refuseOtherKeys } from './taken-keys.ts'

type Prepared = Omit<Simulation, 'warnings'>

/** rad; beyond it, the error of two-point fluxes shows, and smaller cells do not remove it. */
const SKEWED = 0.1

function simulation(
  input: HeapInput,
  scope: Scope,
  domain: Domain,
  needs: OreNeeds,
  schemeOf: (problem: TwoPhaseProblem) => Scheme,
): Prepared {
  const { mesh, probes } = domain
  const ore = readOre(input, domain, needs, scope)
  const patchesOf = readBoundaries(input, domain, ore, scope)
  const timetable = timetableOf(input)
  const start = (stage: () => number) =>
    schemeOf({
      mesh,
      fluids: ore.fluids,
      porosity: ore.porosity.map((porosity) => porosity * (1 - ore.curves.residual)),
      permeability: ore.permeability,
      patches: patchesOf(stage),
      initial: { saturation: ore.initialSaturation, airPressure: ore.outsidePressure },
      linearSolver: input.numerics.linearSolver,
    })
  const markers = probes.map(({ name, point }): Marker => ({ name, role: 'probe', points: [point] }))
  return {
    layout: {
      model: input.model,
      title: input.title ?? `Untitled ${input.model} case`,
      display: input.display,
      cells: mesh.count,
      mesh: { ...mesh.view, markers },
      series: seriesOf(domain),
      fields: FIELDS,
      duration: timetable.duration,
      frames: timetable.frames,
    },
    curves: () => retentionPlots([ore.curves]),
    run: () => run({ input, domain, ore, timetable, start }),
  }
}

/** Published schemes for the flow of solution and air alone. */
export const PAPER_METHODS: Record<
  'mixed-fv' | 'fractional-galerkin',
  (input: HeapInput, scope: Scope) => Prepared
> = {
  'mixed-fv'(input, scope) {
    const domain = readDomain(input, scope)
    refuseOtherKeys(input, [])
    const { skewness } = twoPointMesh(domain.mesh, 1)
    if (skewness > SKEWED) {
      scope.warn(
        ['geometry'],
        `Faces miss being square to the lines between cells by ${formatQuantity(skewness, 'angle', input.display)} ` +
          'on average, which distorts the flow. Use Delaunay triangles, or method: fractional-galerkin.',
      )
    }
    const needs = { airCompressibility: 0, places: domain.mesh.centres }
    return simulation(input, scope, domain, needs, (problem) => new MixedFiniteVolumes(problem))
  },
  'fractional-galerkin'(input, scope) {
    const domain = readDomain(input, scope)
    refuseOtherKeys(input, ['sides'])
    const needs = { airCompressibility: 1 / ATMOSPHERE, places: domain.mesh.points }
    return simulation(input, scope, domain, needs, (problem) => new FractionalGalerkin(problem))
  },
}
