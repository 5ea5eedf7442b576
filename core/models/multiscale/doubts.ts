import { formatNumber } from '../../formula/kinds.ts'
import { largest } from '../../maths/extremes.ts'
import { meshPeclet, sourceStrength } from '../../schemes/cells/large-drift.ts'
import { products, spread, valueAt } from '../../schemes/lattice/values.ts'
import { ContinuousSystem } from '../../schemes/multiscale/continuous.ts'
import type { MultiscaleCase } from './multiscale-case.ts'
import type { MultiscaleSolver } from './solver.ts'

/** Where the present state of a run is beyond what its method assumes. */
export function doubtsOf(
  { input, method, domain, cells }: MultiscaleCase,
  { system, library, evolution, shift }: MultiscaleSolver,
): Map<string, string> {
  const doubts = new Map<string, string>()
  const { a, b } = system.coefficients
  if (system instanceof ContinuousSystem && method.advection !== 'moving') {
    const ratios = b.map((part, k) => {
      const diffusion = a[k][k]
      const ratio = products([
        part,
        typeof diffusion === 'number' ? 1 / diffusion : diffusion.map((one) => 1 / one),
      ])
      return (largest(spread(ratio, 1)) * domain.size[k]) / domain.counts[k] / 2
    })
    if (Math.max(...ratios) > 1)
      doubts.set(
        'coarse',
        `An element's Péclet number reaches ${formatNumber(Math.max(...ratios), 2)}, so the solution may oscillate. Give more geometry.cells, or choose a dg-hmm method.`,
      )
  }
  if (!library || !cells) return doubts
  const { box } = library
  if (input.medium.velocity) {
    const given = box.sample()
    const peclet = meshPeclet(box, given)
    const isFast = ['large-drift', 'compressible'].includes(cells.problem.type)
    if (isFast && peclet > 2)
      doubts.set(
        'cell',
        `In the cell an element's Péclet number reaches ${formatNumber(peclet, 2)}. Check that more cell.cells change little.`,
      )
    if (!isFast && 2 * peclet * Math.min(...cells.box.counts) > 10)
      doubts.set(
        'slow',
        `The flow outruns diffusion within a cell, and ${input.method} leaves out the dispersion that this causes. Choose hmm-drift or dg-hmm-transient.`,
      )
    if (cells.problem.type === 'large-drift' && sourceStrength(box, given) > 0.1)
      doubts.set(
        'sources',
        'The velocity has sources or sinks, which hmm-drift does not allow for. Choose dg-hmm-transient.',
      )
  }
  if (cells.problem.type === 'space-time') {
    const { window } = cells.problem
    if (
      box.axes.some(
        (k) => window * valueAt(a[k][k], 0) < Math.min(box.medium.period[k], cells.box.size[k]) ** 2,
      )
    )
      doubts.set(
        'window',
        'The window is shorter than diffusion across a period, so the diffusivity comes out too high. Lengthen cell.window.',
      )
  }
  if (
    system instanceof ContinuousSystem &&
    shift.some((moved, k) => Math.abs(moved) > 1e-3 * domain.size[k])
  ) {
    const { u } = evolution
    const outer = Float64Array.from(system.space.outerNodes(), (node) => u[node])
    const { gained, lost } = evolution.books
    const plume = evolution.content(u.map((value) => Math.abs(value - outer[0])))
    const departure = (values: Float64Array) => largest(values.map((value) => value - outer[0]))
    if (departure(outer) > 0.01 * departure(u) || gained + lost > 0.01 * plume)
      doubts.set(
        'frame',
        'The field reaches the sides, which in hmm-drift move with the flow and stand for the far distance. Enlarge the domain, or choose dg-hmm-transient.',
      )
  }
  return doubts
}
