import { expect, test } from 'vitest'
import { formatPath } from '../../../../core/models/schema/input-error.ts'
import { problemsOf, simulationOf } from '../../../run-case.ts'
import { STRIP } from './cases.ts'

const BOX = { shape: 'box', size: ['1 m', '1 m', '1 m'], cells: [2, 2, 2] }
const RADIAL = { shape: 'radial', radii: ['0.1 m', '2 m'], height: '1 m', cells: [4, 1] }
const left = (condition: object) => ({ boundaries: { ...STRIP.boundaries, left: condition } })
const STILL = { rock: { porosity: 0.3, permeability: '1 D' }, species: { dye: {} } }

const gmsh = (points: string[], cells: string[]) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${points.length}\n${points.map((one, at) => `${at + 1} ${one} 0`).join('\n')}\n$EndNodes\n` +
  `$Elements\n${cells.length}\n${cells.map((one, at) => `${at + 1} ${one}`).join('\n')}\n$EndElements\n`
const FILES: Record<string, string> = {
  square: gmsh(['0 0', '1 0', '1 1', '0 1'], ['3 2 1 1 1 2 3 4']),
  sliver: gmsh(['0 0', '2 -0.3', '4 0', '2 0.3'], ['2 2 1 1 1 2 3', '2 2 1 1 1 3 4']),
}
const mesh = (file: string) => ({ geometry: { shape: 'mesh', file, unit: '1 m' }, boundaries: undefined })

test.each([
  [
    { method: 'ldg', geometry: BOX },
    'geometry.shape',
    /two dimensions only.*fv, supg, explicit-upwind, galerkin-mixed, hybrid-dg, multirate, vertex-fv, darcy-galerkin\./,
  ],
  [{ method: 'mmoc', geometry: RADIAL }, 'geometry.shape', /equal rectangles.*characteristics/],
  [{ method: 'characteristics', ...mesh('square') }, 'geometry.shape', /no mesh file.*methods fv, supg\./],
  [{ method: 'vertex-fv', ...mesh('square') }, 'geometry.file', /has quadrilaterals/],
  [{ method: 'upstream-fv', ...mesh('sliver') }, 'geometry.file', /Delaunay.*vertex-fv/],
  [{ method: 'hybrid-dg', species: { dye: {} } }, 'species.dye.diffusion', /inverts the dispersion tensor/],
  [{ method: 'multirate', ...STILL }, 'species.dye.diffusion', /unstable without diffusion/],
  [
    { method: 'multirate', numerics: { linearSolver: 'direct' } },
    'numerics.linearSolver',
    /solver of its own/,
  ],
  [{ numerics: { degree: 2 } }, 'numerics.degree', /fv has no use for degree.*methods galerkin-mixed, ldg\./],
  [{ method: 'ldg', numerics: { degree: 1.5 } }, 'numerics.degree', /takes only 1, 2, 3.*no method/],
  [{ method: 'ldg', numerics: { step: '1 s', maxStep: '1 h' } }, 'numerics.step', /nothing to do/],
  [
    { boundaries: { left: STRIP.boundaries.left } },
    'schedule[1]',
    /0.05 m3\/d enters and 0 m3\/d leaves.*give a boundary a pressure/,
  ],
  [{ boundaries: { lefft: {} } }, 'boundaries.lefft', /no side "lefft".*left/],
  [left({ inflow: '1 m/d', pressure: '2 bar' }), 'boundaries.left.pressure', /both inflow and pressure/],
  [
    left({ inflow: '1 m/d', feed: { dey: '1 mol/m3' } }),
    'boundaries.left.feed.dey',
    /not a known species.*dye/,
  ],
  [left({ feed: { dye: '1 mol/m3' } }), 'boundaries.left.feed', /No liquid enters/],
  [left({ inflow: '1 m/d', temperature: '300 K' }), 'boundaries.left.temperature', /carries no heat/],
  [
    left({ inflow: '1 m/d', feed: { dye: '1 mol/m3' }, fixed: { dye: '1 mol/m3' } }),
    'boundaries.left.fixed.dye',
    /both feeds and fixes/,
  ],
  [
    left({ inflow: '1 m/d', feed: { dye: '1[mol/m3] * cos(t / 1[h])' } }),
    'boundaries.left.feed.dye',
    /out of range/,
  ],
  [
    left({
      between: [
        ['0 m', '1 m'],
        ['0 m', '2 m'],
      ],
    }),
    'boundaries.left.between',
    /No face/,
  ],
  [{ schedule: [{ for: '1 d', wells: { P: {} } }] }, 'schedule[1].wells.P', /no well "P"/],
  [{ wells: { P: { at: ['2 m', '0 m'] } } }, 'wells.P.at', /x = 2 m, y = 0 m lies outside/],
  [
    { geometry: RADIAL, boundaries: undefined, wells: { P: { at: ['1 m', '0 m'] } } },
    'wells.P',
    /boundary inner a rate/,
  ],
  [{ geometry: { ...RADIAL, radii: ['2 m', '1 m'] } }, 'geometry.radii', /do not rise/],
  [{ geometry: { ...STRIP.geometry, cells: [2000, 2000] } }, 'geometry.cells', /the limit is/],
  [
    { geometry: { ...STRIP.geometry, cells: [100, 1], growth: [1.5, 1] } },
    'geometry.growth',
    /a million times/,
  ],
  [{ probes: { A: ['0 m', '0 m', '0 m'] } }, 'probes.A', /Write \[x, y\]/],
  [{ rock: { ...STRIP.rock, porosity: '0.5 - x / 1[m]' } }, 'rock.porosity', /at x = 0.525 m/],
  [{ rock: { ...STRIP.rock, porosity: '0.5 - z / 1[m]' } }, 'rock.porosity', /cannot depend on z/],
  [{ rock: { ...STRIP.rock, verticalPermeability: '1 D' } }, 'rock.verticalPermeability', /horizontal plane/],
  [{ fluid: { viscosity: '1[cP] - 2[cP*m3/mol] * c.dye' } }, 'fluid.viscosity', /at their highest/],
  [{ reactions: [{ equation: 'dye ->', rate: '1 mol/m3/d' }] }, 'reactions[1].rate', /when none is left/],
  [{ species: undefined }, 'species', /Nothing is carried/],
  [{ species: { pressure: {} } }, 'species.pressure', /another result/],
])('bad case %# is refused with its place, cause and mend', (change, path, message) => {
  const [problem] = problemsOf({ ...STRIP, ...change }, { readFile: (name) => FILES[name] })
  expect(formatPath(problem.path)).toBe(path)
  expect(`${problem.cause} ${problem.mend}`).toMatch(message)
})

test('a density that cannot act draws a warning', () => {
  const { warnings } = simulationOf({
    ...STRIP,
    fluid: { viscosity: '1 cP', density: '1000[kg/m3] + 1[kg/mol] * c.dye' },
  })
  expect(warnings).toEqual([expect.stringMatching(/^fluid.density: It has no effect/)])
})
