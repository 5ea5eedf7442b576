import { parseUnit } from '../../../../core/formula/units.ts'

export const DARCY = parseUnit('D').factor

export const plane = (cells: number[], rest: object) => ({
  model: 'unit-cell',
  geometry: { shape: 'rectangle', size: ['1 m', '1 m'], cells },
  ...rest,
})

export const filesOf = (files: Record<string, string>) => ({ readFile: (name: string) => files[name] })
