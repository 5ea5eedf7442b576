import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { stockTankBarrels } from '../../../../core/studies/verification/coats.ts'
import { DAY, expectClose, finished } from '../../../run-case.ts'
import { sharedPath, testWithShared } from '../../../shared-data.ts'

const BARREL = 0.158987294928

/** The first problem of the fourth SPE comparison, with any parts replaced. */
function spe4(parts: object = {}) {
  const data = JSON.parse(readFileSync(sharedPath('data/thermal/spe4-problem1a.json'), 'utf8'))
  const { grid, rock, dead_oil: oil, well, cycle } = data
  const feet = (lengths: number[]) => lengths.map((length) => `${length} ft`)
  const layered = (factor: number) => {
    const [a, b, c, d] = grid.kh_mD_top_down.map((value: number) => `${factor * value}[mD]`)
    return `if(z < 10[ft], ${a}, if(z < 30[ft], ${b}, if(z < 55[ft], ${c}, ${d})))`
  }
  const byWater = (column: number) => ({
    of: 'sw',
    table: data.Sw__krw__krow.map((row: number[]) => [row[0], row[column]]),
  })
  const byGas = (column: number) => ({
    of: 'sg',
    table: data.Sliquid__krg__krog.map((row: number[]) => [1 - row[0], row[column]]).reverse(),
  })
  const density = `${oil.molar_density_lbmol_ft3 * oil.molar_mass_lb_lbmol}`
  const run = finished({
    model: 'thermal',
    grid: {
      cells: [13, 1, 4],
      radial: {
        inner: `${well.radius_ft} ft`,
        widths: feet(grid.dr_ft),
        thickness: feet(grid.dz_ft_top_down),
      },
    },
    rock: {
      porosity: grid.porosity,
      compressibility: `${rock.pore_compressibility_per_psi} 1/psi`,
      permeability: { x: layered(1), z: layered(grid.kv_over_kh) },
      heatCapacity: `${rock.heat_capacity_Btu_ft3_F} Btu/ft3/degF`,
      conductivity: `${rock.conductivity_Btu_ft_day_F} Btu/ft/d/degF`,
    },
    overburden: {
      heatCapacity: `${rock.cap_and_base_heat_capacity_Btu_ft3_F} Btu/ft3/degF`,
      conductivity: `${rock.cap_and_base_conductivity_Btu_ft_day_F} Btu/ft/d/degF`,
    },
    components: {
      water: { fluid: 'water' },
      oil: {
        phase: 'oil',
        molarMass: `${oil.molar_mass_lb_lbmol} g/mol`,
        density: `${density}[lb/ft3] * exp(${oil.compressibility_per_psi}[1/psi] * (p - 14.7[psi]) - ${oil.thermal_expansion_per_F}[1/degF] * (T - 60[degF]))`,
        standardDensity: `${density} lb/ft3`,
        heatCapacity: `${oil.heat_capacity_Btu_lbmol_F / oil.molar_mass_lb_lbmol} Btu/lb/degF`,
        viscosity: {
          of: 'T',
          table: data.oil_viscosity_T_F__cp.map(([T, cP]: number[]) => [`${T} degF`, `${cP} cP`]),
        },
      },
    },
    relativePermeability: {
      law: 'table-stone',
      curves: { water: byWater(1), oilToWater: byWater(2), gas: byGas(1), oilToGas: byGas(2) },
    },
    // The saturations and the steam's quality are those that Chen and Yu print.
    initial: {
      pressure: '75 psi',
      datum: '5 ft',
      temperature: '125 degF',
      saturation: { water: 0.45, oil: 0.55 },
    },
    wells: { well: { column: [1, 1], radius: `${well.radius_ft} ft` } },
    schedule: [
      {
        for: `${cycle.inject_days} d`,
        well: {
          inject: { water: 1 },
          quality: 0.7,
          temperature: '450 degF',
          rate: '1000 bbl/d',
          pressure: '1000 psi',
        },
      },
      { for: `${cycle.soak_days} d` },
      { for: `${cycle.produce_days} d`, well: { rate: '1000 bbl/d', pressure: '17 psi' } },
    ],
    cycles: { count: cycle.count },
    report: { every: '5 d' },
    ...parts,
  })
  // At 125 °F and the mean pressure at the start, of about 90 psi.
  const poundsPerCubicFoot = Number(density) * Math.exp(5e-6 * 75 - 3.8e-4 * 65)
  const barrelsInPlace = stockTankBarrels(
    run.at('inPlace.oil', 0),
    oil.molar_mass_lb_lbmol,
    poundsPerCubicFoot,
  )
  return { run, barrelsInPlace }
}

function expectWithinLimits(run: ReturnType<typeof finished>, well: string, barrelsPerDay: number) {
  const [pressures, PSI] = [run.series(`well.${well}.pressure`).slice(1), 6894.757293168]
  expect(Math.min(...pressures) / PSI).toBeGreaterThan(17 - 1e-3)
  expect(Math.max(...pressures) / PSI).toBeLessThan(1000 + 1e-3)
  for (const way of ['injected', 'produced']) {
    const rates = run.layout.series
      .filter(({ name }) => new RegExp(`^well.${well}.${way}.(water|oil).rate`).test(name))
      .map(({ name }) => run.series(name))
    const greatest = Math.max(...run.times.map((_, at) => rates.reduce((sum, rate) => sum + rate[at], 0)))
    expect((greatest * DAY) / BARREL).toBeLessThan(barrelsPerDay * (1 + 1e-6))
  }
}

testWithShared("SPE4's steam drive starts with its oil, and keeps to the limits of its wells", () => {
  const corner = (i: number, j: number) => ({ column: [i, j], radius: '0.3 ft', fraction: 0.25 })
  const draw = { rate: '250 bbl/d', pressure: '17 psi' }
  const steam = {
    inject: { water: 1 },
    quality: 0.7,
    temperature: '450 degF',
    rate: '250 bbl/d',
    pressure: '1000 psi',
  }
  // A quarter of the nine-spot. The producers' limit on steam cannot be stated.
  const { run, barrelsInPlace } = spe4({
    grid: { cells: [5, 5, 4], size: ['165 ft', '165 ft', ['10 ft', '20 ft', '25 ft', '25 ft']] },
    wells: {
      steam: { cells: [[1, 1, 4]], radius: '0.3 ft', fraction: 0.25 },
      east: corner(5, 1),
      north: corner(1, 5),
      far: corner(5, 5),
    },
    schedule: [{ for: '10 yr', steam, east: draw, north: draw, far: draw }],
    cycles: undefined,
    report: { every: '50 d' },
  })
  expectClose(4 * barrelsInPlace, 2.56e5, 0.005)
  for (const well of ['steam', 'east', 'north', 'far']) expectWithinLimits(run, well, 250)
  expectClose(run.at('well.east.produced.oil'), run.at('well.north.produced.oil'), 1e-3)
  expect(run.at('oilRecovery')).toBeGreaterThan(0.3)
})

testWithShared("SPE4's cyclic steam case finishes with closed balances", () => {
  const { run, barrelsInPlace } = spe4()
  expectClose(barrelsInPlace, 5.109e5, 0.005)
  expectWithinLimits(run, 'well', 1000)
  expect(run.outcome.time).toBe(3 * 365 * DAY)
  const injected = run.at('well.well.injected.water') / BARREL
  expect(injected).toBeGreaterThan(28_000)
  expect(injected).toBeLessThan(30_000.01)
  for (const year of [0, 365, 730]) {
    expect(run.at('rate.oil', (year + 15) * DAY)).toBe(0)
    expect(run.at('rate.oil', (year + 40) * DAY)).toBeGreaterThan(2 * run.at('rate.oil', (year + 365) * DAY))
  }
  expectClose(run.figure('steamOilRatio'), (injected * BARREL) / run.at('surface.oil'), 1e-9)
})

test('one case typed in field units and in SI gives one answer', () => {
  const [FOOT, PSI, POUND, BTU] = [0.3048, 6894.757293168361, 0.45359237, 1055.05585262]
  const SI: Record<string, (value: number) => [number, string]> = {
    ft: (value) => [value * FOOT, 'm'],
    psi: (value) => [value * PSI, 'Pa'],
    '1/psi': (value) => [value / PSI, '1/Pa'],
    degF: (value) => [(value + 459.67) / 1.8, 'K'],
    degR: (value) => [value / 1.8, 'K'],
    mD: (value) => [value * 9.869232667160128e-16, 'm2'],
    cP: (value) => [value / 1000, 'Pa*s'],
    d: (value) => [value * DAY, 's'],
    'bbl/d': (value) => [(value * BARREL) / DAY, 'm3/s'],
    'lb/ft3': (value) => [(value * POUND) / FOOT ** 3, 'kg/m3'],
    'lb/lbmol': (value) => [value / 1000, 'kg/mol'],
    'Btu/lb/degF': (value) => [(1.8 * value * BTU) / POUND, 'J/kg/K'],
    'Btu/ft3/degF': (value) => [(1.8 * value * BTU) / FOOT ** 3, 'J/m3/K'],
    'Btu/ft/d/degF': (value) => [(1.8 * value * BTU) / FOOT / DAY, 'W/m/K'],
  }
  function caseIn(convert: (value: number, unit: string) => [number, string]) {
    const q = (value: number, unit: string) => convert(value, unit).join(' ')
    const f = (value: number, unit: string) => `${convert(value, unit).join('[')}]`
    const heat = { heatCapacity: q(35, 'Btu/ft3/degF'), conductivity: q(24, 'Btu/ft/d/degF') }
    return finished({
      model: 'thermal',
      grid: { cells: [6, 1, 2], radial: { inner: q(1, 'ft'), outer: q(100, 'ft'), thickness: q(40, 'ft') } },
      rock: { porosity: 0.3, compressibility: q(5e-4, '1/psi'), permeability: q(1500, 'mD'), ...heat },
      overburden: heat,
      components: {
        water: { fluid: 'water' },
        crude: {
          ...{ phase: 'oil', molarMass: q(500, 'lb/lbmol'), heatCapacity: q(0.5, 'Btu/lb/degF') },
          density: `${f(60, 'lb/ft3')} * exp(${f(5e-6, '1/psi')} * p)`,
          standardDensity: q(60, 'lb/ft3'),
          viscosity: `${f(0.001, 'cP')} * exp(${f(7500, 'degR')} / T)`,
        },
      },
      relativePermeability: { law: 'corey-stone', residual: { water: 0.3, oilToWater: 0.2, oilToGas: 0.1 } },
      initial: {
        pressure: q(100, 'psi'),
        datum: q(0, 'ft'),
        temperature: q(125, 'degF'),
        saturation: { water: 0.3, oil: 0.7 },
      },
      wells: { well: { column: [1, 1], radius: q(0.3, 'ft') } },
      schedule: [
        {
          for: q(5, 'd'),
          well: { inject: { water: 1 }, quality: 0.7, temperature: q(450, 'degF'), rate: q(100, 'bbl/d') },
        },
        { for: q(45, 'd'), well: { pressure: q(30, 'psi') } },
      ],
      report: { every: q(5, 'd') },
    })
  }
  const [field, si] = [caseIn((value, unit) => [value, unit]), caseIn((value, unit) => SI[unit](value))]
  expect(field.at('surface.oil')).toBeGreaterThan(10)
  for (const { name } of field.layout.series) {
    const [values, others] = [field.series(name), si.series(name)]
    const apart = Math.max(...values.map((value, at) => Math.abs(value - others[at])))
    expect(apart, name).toBeLessThanOrEqual(1e-6 * Math.max(...values.map(Math.abs)))
  }
})
