const BASE_UNITS = ['kg', 'm', 's', 'K', 'mol', 'rad'] as const

/** Exponents of the base units. Angles count as one, so that a slope needs its unit. */
export type Dimension = readonly number[]

export function dimension(exponents: Partial<Record<(typeof BASE_UNITS)[number], number>>): Dimension {
  return BASE_UNITS.map((unit) => exponents[unit] ?? 0)
}

export const DIMENSIONLESS = dimension({})

/** The dimension of a · b^power. */
export function combine(a: Dimension, b: Dimension, power = 1): Dimension {
  return a.map((exponent, base) => exponent + power * b[base])
}

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((exponent, base) => Math.abs(exponent - b[base]) < 1e-9)
}

/** In base units, such as `kg/m/s2`. */
export function formatDimension(of: Dimension): string {
  const factors = (sign: number) =>
    BASE_UNITS.flatMap((unit, base) => {
      const power = Number((sign * of[base]).toFixed(6))
      return power > 0 ? [power === 1 ? unit : `${unit}${power}`] : []
    })
  return [factors(1).join('*') || '1', ...factors(-1)].join('/')
}
