import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { InputError } from '../schema/input-error.ts'
import type { Domain } from './domain.ts'
import { METHOD_NAMES, methodOptions, METHODS, type Method, type Options } from './methods.ts'
import type { Traits } from './needs.ts'
import type { TransportInput } from './schema.ts'

function traitsOf(
  { geometry, species = {}, heat, rock }: TransportInput,
  domain: Domain,
  fromFile?: ElementMesh,
): Traits {
  const carriers = [
    ...Object.entries(species).map(([name, { diffusion }]) => ({
      ...{ path: ['species', name, 'diffusion'], dispersivity: rock.dispersivity },
      diffusion: domain.tabulate(undefined, diffusion),
    })),
    ...(heat
      ? [
          {
            path: ['heat', 'conductivity'],
            dispersivity: heat.dispersivity,
            diffusion: domain.tabulate(heat.conductivity),
          },
        ]
      : []),
  ]
  const lacksDispersion = ({ diffusion, dispersivity }: (typeof carriers)[number]) =>
    diffusion.includes(0) &&
    domain.tabulate(dispersivity?.longitudinal).some((one, cell) => one + diffusion[cell] === 0)
  return {
    ...{ geometry, fromFile, dimension: domain.mesh.dimension },
    withoutDiffusion: carriers.find(({ diffusion }) => diffusion.includes(0))?.path,
    withoutDispersion: carriers.find(lacksDispersion)?.path,
  }
}

/** Refuses a case that its method cannot take, and names the methods that can. */
export function refuseUnsuited(input: TransportInput, domain: Domain, fromFile?: ElementMesh): void {
  const traits = traitsOf(input, domain, fromFile)
  const options: Options = input.numerics
  const given = (Object.keys(methodOptions) as (keyof Options)[]).filter((key) => options[key] !== undefined)
  function objection({ needs, takes, hasOwnSolver }: Method) {
    const unmet = needs.map((need) => need(traits)).find((one) => one !== undefined)
    if (unmet) return unmet
    if (hasOwnSolver && input.numerics.linearSolver !== 'auto')
      return { path: ['numerics', 'linearSolver'], why: 'has a solver of its own' }
    for (const key of given) {
      const values = takes[key]
      if (values === 'any' || values?.some((one) => one === options[key])) continue
      return {
        path: ['numerics', key],
        why: values ? `takes only ${values.join(', ')} as ${key}` : `has no use for ${key}`,
      }
    }
    return undefined
  }
  const found = objection(METHODS[input.method])
  if (!found) return
  const others = METHOD_NAMES.filter((name) => !objection(METHODS[name]))
  const mend =
    others.length > 0
      ? `Change that, or use one of the methods ${others.join(', ')}.`
      : 'Change that: no method takes the case as it is.'
  throw new InputError(found.path, `Method ${input.method} ${found.why}.`, mend)
}
