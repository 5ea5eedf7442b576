import { f } from '../../../formula/formula.ts'
import { Arena } from '../../../kernels/arena.ts'
import { pointwise } from '../../../kernels/pointwise.ts'
import { pointAt } from '../../../mesh/points.ts'
import { nodalWeights } from '../../../schemes/elements/lagrange.ts'
import { Conserved } from '../../../schemes/finite-volume/ledger.ts'
import type { Scheme } from '../../../schemes/fractional-flow/scheme.ts'
import type { Figure, Output, SeriesOutput } from '../../simulation.ts'
import type { Domain } from './domain.ts'
import type { Ore } from './ore.ts'

export const FIELDS: readonly Output[] = [
  { name: 'saturation', label: 'Saturation', kind: 'share' },
  { name: 'waterContent', label: 'Solution per bulk volume', kind: 'share' },
  { name: 'head', label: 'Pressure head', kind: 'length' },
  { name: 'airPressure', label: 'Air pressure, gauge', kind: 'pressure' },
]

const VOLUMES = Object.entries({ applied: 'Applied', drained: 'Drained', held: 'Held', runoff: 'Run off' })
const RATES = Object.entries({ appliedRate: 'Irrigation', drainedRate: 'Drainage' })

export function seriesOf({ probes }: Domain): SeriesOutput[] {
  const solution = (kind: Output['kind'], chart: string, [name, label]: string[]) => {
    return { name: `solution.${name}`, label, kind, chart }
  }
  return [
    ...VOLUMES.map((one) => solution('volume', 'Solution volumes', one)),
    ...RATES.map((one) => solution('volumeRate', 'Flow rates', one)),
    ...probes.map(({ name }): SeriesOutput => {
      return {
        name: `probe.${name}.saturation`,
        label: name,
        kind: 'share',
        chart: 'Saturation at the probes',
      }
    }),
  ]
}

/** Keeps the books of a run, and reads its results in the order of `seriesOf` and `FIELDS`. */
export class Results {
  readonly solution = new Conserved('solution', 'solution', 'volume')
  private readonly applied = this.solution.account()
  private readonly drained = this.solution.account()
  private readonly scheme: Scheme
  private readonly domain: Domain
  private readonly ore: Ore
  private readonly probes: (readonly [place: number, weight: number])[][]
  private readonly suction
  private peak = 0
  /** The least effective saturation so far. */
  lowest = 1

  constructor(scheme: Scheme, domain: Domain, ore: Ore) {
    const { mesh, thickness } = domain
    this.scheme = scheme
    this.domain = domain
    this.ore = ore
    this.probes = domain.probes.map(({ cell, point }) =>
      [...nodalWeights(mesh, cell, point)].flatMap(([corner, share]) =>
        [...scheme.weightsAt(corner)].map(([place, weight]) => [place, share * weight] as const),
      ),
    )
    this.suction = pointwise(new Arena(), mesh.count, ['s'], ({ s }) => ({
      pressure: ore.fluids.capillaryPressure(f`min(max(${s}, 0), 1)`),
    }))
    this.solution.capacity =
      thickness * mesh.measures.reduce((sum, size, cell) => sum + size * ore.porosity[cell], 0)
    this.takeStock()
    this.solution.open()
  }

  /** After a step that stood. A patch counts as applying or as draining by its net flow. */
  book(step: number): void {
    const { outflows } = this.scheme
    this.applied.rate = this.domain.thickness * outflows.reduce((sum, out) => sum + Math.max(-out, 0), 0)
    this.drained.rate = this.domain.thickness * outflows.reduce((sum, out) => sum - Math.max(out, 0), 0)
    this.solution.book(step)
    this.takeStock()
  }

  series(): number[] {
    const { applied, drained, scheme } = this
    const probes = this.probes.map((weights) =>
      this.saturation(weights.reduce((sum, [place, weight]) => sum + weight * scheme.saturations[place], 0)),
    )
    // Nothing runs off, since a run stops when the ore floods.
    return [
      applied.total,
      0 - drained.total,
      this.solution.stored,
      0,
      applied.rate,
      0 - drained.rate,
      ...probes,
    ]
  }

  fields(): Float64Array[] {
    const { scheme, ore, suction } = this
    const { flow, cellSaturations } = scheme
    suction.s.set(cellSaturations)
    suction.update()
    const saturation = flow.pressures.map((_, cell) => this.saturation(cellSaturations[cell]))
    const air = flow.pressures.map(
      (p, cell) =>
        p +
        flow.airExcess(cellSaturations[cell]) -
        ore.outsidePressure(pointAt(this.domain.mesh.centres, cell)),
    )
    const head = air.map(
      (p, cell) => (p - suction.pressure[cell]) / (ore.fluids.waterDensity * ore.fluids.gravity),
    )
    return [saturation, saturation.map((s, cell) => s * ore.porosity[cell]), head, air]
  }

  figures(): Figure[] {
    const { stored, capacity } = this.solution
    const values = this.series()
    return [
      ...VOLUMES.map(([name, label], at): Figure => {
        return {
          name: `solution.${name}`,
          label: `Solution ${label.toLowerCase()}`,
          kind: 'volume',
          value: values[at],
        }
      }),
      {
        name: 'drainageRate',
        label: 'Drainage rate at the end',
        kind: 'volumeRate',
        value: 0 - this.drained.rate,
      },
      {
        name: 'meanSaturation',
        label: 'Mean saturation at the end',
        kind: 'share',
        value: stored / capacity,
      },
      {
        name: 'peakSaturation',
        label: 'Highest saturation reached',
        kind: 'share',
        value: this.saturation(this.peak),
      },
    ]
  }

  private saturation(effective: number): number {
    const { residual } = this.ore.curves
    return residual + (1 - residual) * effective
  }

  private takeStock(): void {
    const { saturations, poreVolumes } = this.scheme
    let drainable = 0
    for (let at = 0; at < saturations.length; at++) {
      drainable += poreVolumes[at] * saturations[at]
      this.peak = Math.max(this.peak, saturations[at])
      this.lowest = Math.min(this.lowest, saturations[at])
    }
    this.solution.stored =
      this.ore.curves.residual * this.solution.capacity + this.domain.thickness * drainable
  }
}
