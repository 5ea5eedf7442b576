import { gaussLegendre } from './gauss-legendre.ts'

const TAIL_RULE = gaussLegendre(40)

export function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x)
  // Beyond this reach the integrand has fallen by e⁻⁴⁰.
  const reach = Math.sqrt(x * x + 40) - x
  return (
    TAIL_RULE.reduce((total, { at, weight }) => total + weight * Math.exp(-((x + reach * at) ** 2)), 0) *
    ((2 * reach) / Math.sqrt(Math.PI))
  )
}
