import { expect, test } from 'vitest'
import { decodeText } from '../../../main/formats/text-file.ts'
import { finished, problemsOf } from '../../run-case.ts'

const CASE = `porefront: 1
model: transport
geometry: { shape: rectangle, size: [1 m, 1 m], cells: [4, 1] }
rock: { porosity: 0.3, permeability: 500 mD }
fluid: { viscosity: "1[cP] * exp(-1.5e-2[1/K] * (T - 20[degC]))" }
heat: { initial: 20 degC, capacity: 2.5 MJ/m3/K, fluidCapacity: 4.2 MJ/m3/K, conductivity: 2 W/m/K }
boundaries:
  left: { inflow: 8.5 L/h/m2, temperature: 60 degC }
  right: { pressure: 1 atm }
schedule:
  - for: 1.5 d
`
const FLOW = `porefront: 1
model: flow
grid: { cells: [2, 2, 1], size: [2 m, 2 m, 1 m] }
rock: { porosity: 0.2, permeability: { file: rock, keyword: PERMX, unit: md } }
fluid: { viscosity: 1 cP, compressibility: 1e-4 1/bar }
initial: { pressure: 10 bar }
boundaries: { left: { pressure: 20 bar }, right: { pressure: 5 bar } }
schedule: [{ for: 1 h }]
`
const ROCK = '-- arenisca, 25 °C\nPERMX\n 1250.5 2*100\n 3.5e-1 /\n'

const SAVED: [string, (text: string) => Uint8Array | string][] = [
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  [
    'in a Windows code page',
    (text) => Buffer.from(text.replaceAll(' degC', ' °C').replaceAll('/m2', '/m²'), 'latin1'),
  ],
  ['with a mark and Windows line ends', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['with old Mac line ends', (text) => text.replaceAll('\n', '\r')],
  ['with tabs between values', (text) => text.replace(/(?<=[:\d]) /g, '\t')],
  ['with unbreakable spaces', (text) => text.replace(/(?<=\d) /g, '\u00a0')],
  ['with pasted minus signs', (text) => text.replace(/(?<=[e(])-(?=\d)/g, '−')],
  [
    'with other spellings of units',
    (text) => text.replace('L/h/m2', 'l/h/m^2').replace('mD', 'md').replaceAll('m3', 'm³'),
  ],
]

test.each(SAVED)('a case and a GRDECL file %s give the clean result', (_, save) => {
  const saved = (text: string) => decodeText(Buffer.from(save(text)))
  expect(finished(saved(CASE)).frames).toEqual(finished(CASE).frames)
  expect(finished(FLOW, { readFile: () => saved(ROCK) }).frames).toEqual(
    finished(FLOW, { readFile: () => ROCK }).frames,
  )
})

test.each([
  [CASE.replace('1.5 d', '1,5 d'), ROCK, /comma/],
  [CASE.replace('porosity: 0.3', 'porosity: 0,3'), ROCK, /comma/],
  [CASE.replace('8.5 L', '8,5 L'), ROCK, /comma/],
  [CASE.replace('[1 m, 1 m]', '[1,5 m, 1 m]'), ROCK, /comma/],
  [CASE.replace('1.5e-2', '1,5e-2'), ROCK, /point for decimals/],
  [CASE.replace('\n  left', '\n\tleft'), ROCK, /spaces, not tabs/],
  [FLOW, ROCK.replace('1250.5', '1250,5'), /line 3: "1250,5" is not a number.*points for decimals/],
])('what cannot be read for certain names its cause, %#', (text, rock, message) => {
  const [{ cause, mend }] = problemsOf(text, { readFile: () => rock })
  expect(`${cause} ${mend}`).toMatch(message)
})
