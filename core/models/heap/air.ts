import { constant, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { AIR_MOLAR_MASS, humidityRatio, vapourPressure } from '../../laws/moist-air.ts'
import type { SolutionFlow } from './flow.ts'
import type { HeapCase } from './heap-case.ts'
import { ROOM_TEMPERATURE } from './weather.ts'

/** m; a pond this deep has closed the surface to entering air. */
const SEALING_DEPTH = 1e-3
/** kg/m³, of dry air at sea level and 20 °C, where the case does not say. */
const USUAL_DENSITY = 1.2

export interface AirState {
  readonly T: Expr
  /** kg/m³ and Pa, of the dry air alone. */
  readonly dryDensity: Expr
  readonly dryPressure: Expr
  /** kg of vapour per kg of dry air. */
  readonly moisture: Expr
}

/** Masses [kg] and their rates count dry air. */
export interface HeapAir {
  readonly inside: AirState
  readonly outside: AirState
  readonly mass: Expr
  /** Per cell from and to the outside, and through each face. All zero for passive air. */
  readonly entering: Expr
  readonly leaving: Expr
  readonly flux: Expr
}

function airState({ input, weather }: HeapCase, excess: Expr, T: Expr | undefined, humidity: Expr): AirState {
  const vapour = T && input.air ? vapourPressure(T, humidity, weather.pressure) : ZERO
  const dryPressure = f`${weather.pressure} + ${excess} - ${vapour}`
  const warmth = T ? f`${T} / ${ROOM_TEMPERATURE}` : 1
  return {
    T: T ?? constant(ROOM_TEMPERATURE),
    dryPressure,
    dryDensity: f`${(input.air?.density ?? USUAL_DENSITY) / ATMOSPHERE} * ${dryPressure} / ${warmth}`,
    moisture: humidityRatio(vapour, weather.pressure),
  }
}

/** Compressible air, driven by the solution, by blowers and, with a temperature `T`, by its buoyancy. */
export function heapAir(flow: SolutionFlow, heap: HeapCase, T?: Expr): HeapAir {
  const { bed, pores, surface, permeability } = flow
  const { system, cells, faces, timeline } = bed
  const { air, gravity } = heap.input
  const p = pores.airPressure
  const inside = airState(heap, p, T, flow.humidity)
  const outside = airState(
    heap,
    ZERO,
    T && timeline.weather(system, 'temperature'),
    timeline.weather(system, 'humidity'),
  )
  const mass = f`${flow.poreVolume} * (1 - ${pores.saturation}) * ${inside.dryDensity}`
  if (!air) return { inside, outside, mass, entering: ZERO, leaving: ZERO, flux: ZERO }

  const density = ({ dryDensity, moisture }: AirState) => f`${dryDensity} * (1 + ${moisture})`
  /** Pa/m; positive where the air is heavier than that outside. */
  const sinking = T ? f`${gravity} * (${density(inside)} - ${density(outside)})` : ZERO
  const mobility = f`${inside.dryDensity} * ${pores.airPermeability} / ${air.viscosity}`
  const intake = f`${outside.dryDensity} / ${air.viscosity}`

  const exchanges = (['top', 'slope', ...(air.base === 'open' ? (['base'] as const) : [])] as const).map(
    (side) => {
      const reach = bed.boundary(side, 'reach')
      const push = f`${permeability} * (${reach} * ${p} - ${bed.boundary(side, 'liftedReach')} * ${sinking})`
      const depth = side === 'top' ? surface.depth : ZERO
      return {
        leaving: f`${mobility} * max(${push} - ${permeability} * ${reach} * ${flow.weight} * ${depth}, 0)`,
        entering: f`${intake} * max(1 - ${depth} / ${SEALING_DEPTH}, 0) * if(${push} > 0, 0, -${push})`,
      }
    },
  )
  const entering = sum([...exchanges.map((one) => one.entering), aeration(flow, heap, intake)])
  const leaving = sum(exchanges.map((one) => one.leaving))
  const drop = f`${bed.drop(p)} - ${flow.rise} * (${faces.from.of(sinking)} + ${faces.to.of(sinking)}) / 2`
  const flux = f`${flow.transmissibility} * ${bed.upstream(drop, mobility)} * ${drop}`

  const quantity = system.conserved('air', 'air', 'mass')
  cells.balance(quantity, mass, f`${flow.poreVolume} * ${air.density}`)
  cells.source(quantity, quantity.account(), entering)
  cells.source(quantity, quantity.account(), f`-${leaving}`)
  faces.flow(quantity, flux)
  return { inside, outside, mass, entering, leaving, flux }
}

/** kg/s into each cell: at a set rate, or from blowers at a set pressure through about half a cell of ore. */
function aeration(
  { bed, pores, permeability }: SolutionFlow,
  { pipes, geometry }: HeapCase,
  intake: Expr,
): Expr {
  if (!pipes) return ZERO
  const { system, cells, timeline } = bed
  const setting = (kind: 'gasFlux' | 'pressure') =>
    timeline.byStage(system.shared, ({ given }) => (given.aeration?.kind === kind ? given.aeration.value : 0))
  const area = cells.data((cell) => pipes[cell])
  const reach = cells.data((cell) => (2 * pipes[cell] ** 2) / geometry.mesh.volumes[cell])
  const blowing = setting('pressure')
  const blown = f`if(${blowing} > 0, ${intake} * ${permeability} * ${reach} * max(${blowing} - ${pores.airPressure}, 0), 0)`
  return f`${area} * ${AIR_MOLAR_MASS} * ${setting('gasFlux')} + ${blown}`
}
