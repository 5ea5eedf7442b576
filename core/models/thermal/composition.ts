import { formatNumber } from '../../formula/kinds.ts'
import { suggestName } from '../../formula/value-error.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Component } from './component.ts'

/** Shares within this of one in total are rounded figures, and are scaled to make it exact. */
export const SUM_SLACK = 1.001e-3

export function findComponent(components: readonly Component[], name: string, path: Path): Component {
  const component = components.find((one) => one.name === name)
  if (component) return component
  const mend = suggestName(
    name,
    components.map((one) => one.name),
  )
  throw new InputError(
    [...path, name],
    `"${name}" is not a known species.`,
    `${mend} Species are defined under "components".`,
  )
}

/** Mole fractions by name, checked and scaled to add up to exactly one. */
export function readComposition(
  given: Record<string, number>,
  components: readonly Component[],
  path: Path,
): Map<Component, number> {
  const entries = Object.entries(given).map(
    ([name, share]) => [findComponent(components, name, path), share] as const,
  )
  const total = entries.reduce((sum, [, share]) => sum + share, 0)
  if (Math.abs(total - 1) > SUM_SLACK) {
    throw new InputError(
      path,
      `The mole fractions add up to ${formatNumber(total)}.`,
      'Make them add up to 1.',
    )
  }
  return new Map(
    entries.filter(([, share]) => share > 0).map(([component, share]) => [component, share / total]),
  )
}
