import { ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import type { Boundary } from '../../mesh/section.ts'
import type { Account, Conserved } from '../../schemes/finite-volume/ledger.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import { System } from '../../schemes/finite-volume/system.ts'
import { facePermeability } from './face-permeability.ts'
import type { HeapGeometry } from './geometry.ts'
import type { Ores } from './ores.ts'
import { movingAirState, passiveAirState, type PoreState } from './pore-state.ts'
import type { HeapInput } from './schema.ts'
import { surfaceOf, type Surface } from './surface.ts'

/** 1/Pa, of water at 20 °C. It keeps the pressure of a wholly flooded heap determined. */
const COMPRESSIBILITY = 4.6e-10
/** m; a pond this deep has closed the surface to entering air. */
const SEALING_DEPTH = 1e-3
/** The error in saturation that a step may make. */
const STEP_TOLERANCE = 4e-4

export interface HeapFlow {
  readonly system: System
  readonly cells: NodeSet
  readonly pores: PoreState
  readonly poreVolume: Expr
  readonly surface: Surface
  /** m³ on the cell's top face. */
  readonly ponded: Expr
  /** Pa/m, of the solution in the air around it. */
  readonly weight: number
  readonly solution: Conserved
  readonly accounts: Record<'applied' | 'drained' | 'runoff', Account>
}

/** The flow of solution, and of air if it moves, through unsaturated and flooded ore. */
export function heapFlow(input: HeapInput, geometry: HeapGeometry, ores: Ores): HeapFlow {
  const { mesh } = geometry
  const { air } = input
  const { viscosity, density } = input.solution
  const weight = (density - (air?.density ?? 0)) * input.gravity
  const system = new System()
  const cells = system.nodes(mesh.count, (cell) => geometry.place(cell))
  const faces = system.links(cells, mesh.faces.from, cells, mesh.faces.to)
  const pores = air ? movingAirState(cells, ores) : passiveAirState(cells, ores)
  const { saturation, pressure, liquidPermeability } = pores

  const heightOf = (cell: number) => centreOf(mesh, cell).z
  const height = cells.data(heightOf)
  const poreVolume = cells.data((cell) => mesh.volumes[cell] * ores.porosity[cell])
  const transmissibility = faces.data((face) =>
    mesh.faces.conductance(face, (cell) => ores.permeability[cell]),
  )
  const rise = faces.data((face) => heightOf(mesh.faces.to[face]) - heightOf(mesh.faces.from[face]))
  const [top, base, slopes] = [mesh.top, mesh.base, mesh.slopes].map(({ reach }: Boundary) =>
    cells.data((cell) => reach[cell] * ores.permeability[cell]),
  )

  const topArea = cells.data((cell) => mesh.top.area[cell])
  const surface = surfaceOf(system, cells, {
    area: topArea,
    conductance: f`${top} / ${viscosity}`,
    drive: f`${weight} * (${input.geometry.height} - ${height}) - ${pressure}`,
    liquidPermeability,
    weight,
    berm: input.geometry.berm,
  })
  const ponded = f`${topArea} * ${surface.depth}`

  const solution = system.conserved('solution', 'solution', 'volume')
  const accounts = { applied: solution.account(), drained: solution.account(), runoff: solution.account() }
  const mobility = f`${liquidPermeability} / ${viscosity}`
  const baseDrive =
    input.drain === 'free' ? f`${weight} * ${height}` : f`max(${pressure} + ${weight} * ${height}, 0)`
  cells.balance(
    solution,
    f`${poreVolume} * ${saturation} * (1 + ${COMPRESSIBILITY} * ${pores.overpressure}) + ${ponded}`,
    poreVolume,
  )
  cells.source(solution, accounts.applied, surface.applied)
  cells.source(solution, accounts.drained, f`-${base} * ${mobility} * ${baseDrive}`)
  cells.source(
    solution,
    accounts.runoff,
    f`-${surface.runoff} - ${slopes} * ${mobility} * max(${pressure}, 0)`,
  )
  const { from, to } = faces
  const drop = f`${from.of(pressure)} - ${to.of(pressure)} - ${weight} * ${rise}`
  const isSameOre = faces.data((face) =>
    Number(ores.curvesOf(mesh.faces.from[face]) === ores.curvesOf(mesh.faces.to[face])),
  )
  faces.flow(
    solution,
    f`${transmissibility} / ${viscosity} * ${facePermeability(faces, pores, drop, isSameOre)} * ${drop}`,
  )
  cells.monitor(f`${saturation} + ${ponded} / ${poreVolume}`, STEP_TOLERANCE)

  if (air) {
    const mass = system.conserved('air', 'air', 'mass')
    const airDensity = f`${air.density} * (1 + ${pores.airPressure} / ${ATMOSPHERE})`
    const airMobility = f`${airDensity} * ${pores.airPermeability} / ${air.viscosity}`
    const leaving = (face: Expr, depth: Expr) =>
      f`${face} * ${airMobility} * max(${pores.airPressure} - ${weight} * ${depth}, 0)`
    const opening = f`${slopes} + ${top} * max(1 - ${surface.depth} / ${SEALING_DEPTH}, 0)`
    const suction = f`if(${pores.airPressure} > 0, 0, -${pores.airPressure})`
    cells.balance(
      mass,
      f`${poreVolume} * (1 - ${saturation}) * ${airDensity}`,
      f`${poreVolume} * ${air.density}`,
    )
    cells.source(mass, mass.account(), f`${opening} * ${air.density / air.viscosity} * ${suction}`)
    cells.source(mass, mass.account(), f`-${leaving(top, surface.depth)} - ${leaving(slopes, ZERO)}`)
    const airDrop = f`${from.of(pores.airPressure)} - ${to.of(pores.airPressure)}`
    faces.flow(
      mass,
      f`${transmissibility} * if(${airDrop} < 0, ${to.of(airMobility)}, ${from.of(airMobility)}) * ${airDrop}`,
    )
  }
  return { system, cells, pores, poreVolume, surface, ponded, weight, solution, accounts }
}
