import type { Dice } from './dice.ts'

/** A grid with a well at each end. `area` over `length` [m] is about its conductance between them. */
export function gridOf(dice: Dice, process: { isRadial: boolean; mayBeTube: boolean; isDear: boolean }) {
  const shape = process.isRadial
    ? 'radial'
    : dice.pick([
        'line',
        'line',
        process.mayBeTube ? 'tube' : 'line',
        'section',
        'section',
        'areal',
        'box',
        'pattern',
      ])
  const [few, many] = process.isDear ? [4, 7] : [5, 12]
  const [along, side, layers] = [dice.whole(2 * few, 3 * many), dice.whole(few, many), dice.whole(2, few)]
  const cells = {
    line: [along, 1, 1],
    tube: [1, 1, along],
    section: [side + 2, 1, layers],
    areal: [side, side, 1],
    box: [few, few, process.isDear ? 2 : 3],
    pattern: [5, dice.pick([1, 3]), layers - 1],
    radial: [side + 3, 1, dice.whole(1, 4)],
  }[shape]
  const length = shape === 'tube' ? dice.between(1, 2) : dice.across(20, 300)
  const thickness = shape === 'tube' ? length : dice.across(3, 40)
  const width = cells[1] > 1 ? length : dice.across(10, 50)
  const plan = {
    tube: { size: ['0.1 m', '0.1 m', `${length} m`] },
    radial: { radial: { inner: '0.5 m', outer: `${length} m`, thickness: `${thickness} m` } },
    pattern: {
      pattern: { element: 'five-spot-eighth', distance: `${length} m`, thickness: `${thickness} m` },
    },
  }[shape as string] ?? {
    size: [`${length} m`, `${width} m`, `${thickness} m`],
    stencil: cells[1] > 1 ? dice.pick(['five-point', 'nine-point']) : undefined,
  }
  const across = { tube: 0.01, radial: length * thickness, pattern: (length * thickness) / 4 }[
    shape as string
  ]
  const area = across ?? width * thickness
  const radius = shape === 'tube' || shape === 'pattern' || dice.chance(0.25) ? undefined : '0.1 m'
  const well = (i: number, j: number) => ({
    ...(dice.chance(0.6) ? { column: [i, j] } : { cells: [[i, j, dice.whole(1, cells[2])]] }),
    radius,
  })
  const wells =
    shape === 'tube'
      ? [{ cells: [[1, 1, 1]] }, { cells: [[1, 1, along]] }]
      : [well(1, 1), well(cells[0], shape === 'pattern' ? 1 : cells[1])]
  const volume = area * length * (shape === 'radial' ? Math.PI : 1)
  return { grid: { cells, ...plan }, wells, length, thickness, area, volume, isTube: shape === 'tube' }
}

/** `permeability` is in mD. Uneven rock varies up to a hundredfold, in waves or in two layers. */
export function rockOf(
  dice: Dice,
  permeability: number,
  porosity: number,
  size: { length: number; thickness: number },
) {
  const wave = (axis: string, span: number) =>
    `sin(${dice.between(3, 20)} * ${axis} / ${span}[m] + ${dice.between(0, 6)})`
  const waves = `(${wave('x', size.length)} + ${wave('y', size.length)} + ${wave('z', size.thickness)}) / 3`
  const pattern = dice.pick([
    '1',
    `exp(${dice.between(0.5, 2.3)} * ${waves})`,
    `if(z < ${size.thickness / 2}[m], ${dice.across(0.1, 10)}, ${dice.across(0.1, 10)})`,
  ])
  const level = `${permeability}[mD] * ${pattern}`
  return {
    porosity: dice.chance(0.3) ? `${porosity} * (1 + 0.3 * ${waves})` : porosity,
    compressibility: dice.maybe(0.7, () => `${dice.across(3e-7, 1e-5)} 1/kPa`),
    permeability: { x: level, y: level, z: `${dice.across(0.03, 1)} * ${level}` },
    heatCapacity: `${dice.between(1.9, 2.8)} MJ/m3/K`,
    conductivity: `${dice.between(0.8, 3.5)} W/m/K`,
  }
}

export function curvesOf(dice: Dice, has: { oil: boolean; gas: boolean }) {
  const exponent = () => dice.between(1.2, 4)
  const oilToWater = dice.between(0.1, 0.3)
  const warmed = {
    of: 'T',
    table: [
      ['20 degC', oilToWater],
      ['300 degC', oilToWater / 2],
    ],
  }
  return {
    law: 'corey-stone',
    residual: {
      water: dice.between(0.1, 0.3),
      ...(has.oil && { oilToWater: dice.chance(0.2) ? warmed : oilToWater }),
      ...(has.oil && has.gas && { oilToGas: dice.between(0.03, 0.2) }),
      ...(has.gas && { gas: dice.pick([0, dice.between(0.01, 0.08)]) }),
    },
    endPoint: {
      water: dice.between(0.1, 1),
      ...(has.oil && { oil: dice.between(0.6, 1) }),
      ...(has.gas && { gas: dice.between(0.2, 1) }),
    },
    exponent: {
      water: exponent(),
      ...(has.oil && { oilToWater: exponent() }),
      ...(has.oil && has.gas && { oilToGas: exponent() }),
      ...(has.gas && { gas: dice.between(1, 3) }),
    },
    trappedGas: has.gas ? dice.maybe(0.15, () => dice.between(0.1, 0.25)) : undefined,
  }
}
