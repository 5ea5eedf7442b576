import { displayUnit, type Kind, type UnitSystem } from './kinds.ts'

/** `m3/d` as `m³/d` and `degC` as `°C`, for reading only. */
export const prettyUnit = (unit: string): string =>
  unit
    .replace(/deg(?=[CFR])/g, '°')
    .replace(/(?<=[a-z])2(?![\d.])/g, '²')
    .replace(/(?<=[a-z])3(?![\d.])/g, '³')
    .replaceAll('*', '·')

export const unitText = (kind: Kind, units: UnitSystem): string => prettyUnit(displayUnit(kind, units))

export function withUnit({ label, kind }: { label: string; kind: Kind }, units: UnitSystem): string {
  const unit = unitText(kind, units)
  return unit ? `${label} (${unit})` : label
}
