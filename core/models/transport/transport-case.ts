import type { Marker, Point } from '../../mesh/view-mesh.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { Domain, readMeshFile } from './domain.ts'
import { Medium } from './medium.ts'
import { METHODS, type Method } from './methods.ts'
import { refuseUnsuited } from './suitability.ts'
import { Schedule } from './schedule.ts'
import type { TransportInput } from './schema.ts'
import { readSubstances, type Substance } from './substances.ts'

export interface TransportCase {
  readonly input: TransportInput
  readonly method: Method
  readonly domain: Domain
  readonly substances: readonly Substance[]
  readonly schedule: Schedule
  readonly medium: Medium
  readonly probes: readonly {
    readonly name: string
    readonly point: Point
    readonly cells: readonly number[]
  }[]
  readonly markers: readonly Marker[]
}

/** Along each axis of the mesh. */
function readPermeability({ rock }: TransportInput, domain: Domain): Float64Array[] {
  const level = domain.tabulate(rock.permeability)
  if (!rock.verticalPermeability) return [level, level, level]
  if (domain.axes.has('z')) return [level, level, domain.tabulate(rock.verticalPermeability)]
  throw new InputError(
    ['rock', 'verticalPermeability'],
    'A horizontal plane has no vertical flow.',
    'Remove it, or set geometry.plane: vertical.',
  )
}

export function readTransportCase(input: TransportInput, scope: Scope): TransportCase {
  const method: Method = METHODS[input.method]
  const fromFile = readMeshFile(input.geometry, scope)
  const domain = new Domain(input, scope, method.cells, fromFile)
  refuseUnsuited(input, domain, fromFile)
  const substances = readSubstances(input, domain)
  if (input.rock.dispersivity && substances.every(({ isHeat }) => isHeat))
    scope.warn(['rock', 'dispersivity'], 'It has no effect without species; heat has its own.')
  const permeability = readPermeability(input, domain)
  const schedule = new Schedule(input, scope, domain, substances, permeability)
  const medium = new Medium(input, scope, domain, substances, permeability)
  const probes = Object.entries(input.probes ?? {}).map(([name, given]) => ({
    name,
    ...domain.locate(given, ['probes', name]),
  }))
  const markers = [
    ...schedule.markers,
    ...probes.map(({ name, point }): Marker => ({ name, role: 'probe', points: [point] })),
  ]
  return { input, method, domain, substances, schedule, medium, probes, markers }
}
