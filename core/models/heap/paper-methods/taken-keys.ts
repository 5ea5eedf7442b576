import { formatPath, InputError, type Path } from '../../schema/input-error.ts'

/** `true` takes a key with all that is under it. A number or a word takes it only with that value. */
type Taken = true | number | string | { readonly [key: string]: Taken }

const all = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, true as const]))

/** Listing what is taken, and not what is refused, keeps a key that the heap model gains from being ignored. */
const TAKEN = {
  ...all('porefront', 'model', 'title', 'display', 'parameters', 'gravity', 'method', 'probes', 'report'),
  geometry: {
    ...all('shape', 'height', 'diameter', 'width', 'base', 'slope', 'length', 'cellSize', 'file', 'unit'),
    berm: 0,
  },
  ore: {
    ...all('porosity', 'permeability', 'hydraulicConductivity'),
    retention: all(
      'law',
      'alpha',
      'n',
      'entryPressure',
      'lambda',
      'residualSaturation',
      'connectivity',
      'airConnectivity',
    ),
  },
  solution: all('density', 'viscosity'),
  air: all('density', 'viscosity'),
  initial: all('saturation', 'head'),
  drain: 'free',
  schedule: all('for', 'irrigation'),
  numerics: all('timeAccuracy', 'maxStep', 'linearSolver'),
} satisfies Taken

/** An empty list or mapping says nothing, and is often a default. */
const isEmpty = (value: unknown): boolean =>
  value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0)

function firstRefused(value: unknown, taken: Taken | undefined, path: Path): Path | undefined {
  if (taken === true || taken === value || isEmpty(value)) return undefined
  if (typeof taken !== 'object') return path
  const refused = Array.isArray(value)
    ? value.map((item: unknown, at) => firstRefused(item, taken, [...path, at]))
    : Object.entries(value as object).map(([key, inner]) => firstRefused(inner, taken[key], [...path, key]))
  return refused.find((one) => one !== undefined)
}

/** `extra` are the top-level keys that only this method takes. */
export function refuseOtherKeys(input: { readonly method: string }, extra: readonly string[]): void {
  const path = firstRefused(input, { ...TAKEN, ...all(...extra) }, [])
  if (!path) return
  throw new InputError(
    path,
    `Method ${input.method} cannot honour ${formatPath(path)}.`,
    `Remove it, or use method: ${path[0] === 'sides' ? 'fractional-galerkin' : 'fv'}.`,
  )
}
