import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import ExcelJS from 'exceljs'
import { ColumnReader, dataRows } from '../../core/case/tables/columns.ts'
import { readSheet } from '../../core/case/tables/sheet.ts'
import { checkFormula } from '../../core/formula/checked-formula.ts'
import { DIMENSIONLESS } from '../../core/formula/dimension.ts'
import { symbol } from '../../core/formula/expression.ts'
import { parseQuantity } from '../../core/formula/units.ts'
import { parseGmsh } from '../../core/mesh/gmsh.ts'
import { parseEquation } from '../../core/models/schema/equation.ts'
import { readGrdecl } from '../../core/models/schema/grdecl.ts'
import { readPng } from '../../core/models/unit-cell/png.ts'
import { readStudy } from '../../core/studies/read-study.ts'
import { encodePng } from '../../main/formats/png.ts'
import { decodeText, readTextFile } from '../../main/formats/text-file.ts'
import type { mutator } from './mutations.ts'

const FOLDER = join(dirname(import.meta.dirname), '../assets/examples')
const CASES = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(join(FOLDER, name), 'utf8').replace(/ *#.*/g, ''))
/** Small enough that a case whose grid has grown is refused, and not built. */
const reading = { readFile: (name: string) => readTextFile(join(FOLDER, name)), memory: 250e6 }

const GRDECL = `SPECGRID\n2 2 1 1 F /\nGRIDUNIT\n'METRES' /\nPORO -- a comment\n2*0.2 0.3 1.0D-1 /\nBOX\n1 1 1 2 1 1 /\nPERMX\n2*100 /\nENDBOX
COPY\nPERMX PERMY /\n/\nMULTIPLY\nPERMY 0.5 1 2 4* /\n/\nCOORD\n54*1 /\nZCORN\n16*0 16*2 /\nINCLUDE\n'more' /\n`
const MESHES = [
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 "top"\n$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n$Elements\n3\n1 1 2 1 1 3 4\n2 2 2 0 1 1 2 3\n3 2 2 0 1 1 3 4\n$EndElements\n',
  '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 1 1 7 0\n$EndEntities\n$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes\n$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 4\n$EndElements\n',
]
const TABLES = [
  'Title;;\ntime;Cu;pH\nd;g/L;\n0;<0,01;2\n1,5;"8,169";\n20;1.003,25;n/a\nTotal;3;\n',
  'Date,Cu [g/L]\n04/03/2026 8:30 PM,0.5\n24/03/2026,1.25e-1\n',
  'elapsed\tCu (mg/L)\n0:00\t5\n36:00:10\t7\n',
]

const book = new ExcelJS.Workbook()
book.addWorksheet('Lab').addRows([
  ['Date', 'Cu (g/L)'],
  [new Date(Date.UTC(2026, 2, 4)), 0.5],
  [new Date(Date.UTC(2026, 2, 9)), '<0.01'],
])
const WORKBOOK = new Uint8Array(await book.xlsx.writeBuffer())
const PICTURE = Uint8Array.from(
  encodePng(
    new Uint8Array(36).map((_, at) => 5 * at),
    4,
    3,
  ),
)

function readTable(text: string) {
  const sheet = readSheet('lab', text)
  const reader = new ColumnReader(sheet, {})
  for (const column of sheet.columns) reader.times(column, dataRows(sheet, column, reader.notes))
}

function damagedWorkbook({ pick, text, bytes }: ReturnType<typeof mutator>): Uint8Array {
  if (pick([true, false, false])) return bytes(WORKBOOK)
  const parts = unzipSync(WORKBOOK)
  const name = pick(Object.keys(parts).filter((one) => /sheet|book|strings|styles/i.test(one)))
  return zipSync({ ...parts, [name]: strToU8(text(strFromU8(parts[name]))) }, { level: 0 })
}

/** For each parser: a damaged input, and how it is read. It may refuse that with a `ValueError`, and nothing else. */
export const PARSERS: Record<
  string,
  { input(damage: ReturnType<typeof mutator>): unknown; read(input): unknown }
> = {
  cases: { input: ({ text, pick }) => text(pick(CASES)), read: (text) => readStudy(text, reading) },
  settings: {
    input: ({ text, pick }) =>
      text(
        pick([
          'schedule[1].for=5 d',
          'ore.retention={ law: van-genuchten, n: 2 }',
          'reactions[2].rate=k * c.acid',
        ]),
      ),
    read: (setting) =>
      readStudy(
        CASES.find((one) => one.includes('Oxide copper column')),
        { ...reading, settings: [setting] },
      ),
  },
  quantities: {
    input: ({ text, pick }) => text(pick(['5.34 L/h/m^2', '-1.5e-3 W/(m*K)^2', '20 °C', '14.5 /m'])),
    read: parseQuantity,
  },
  formulas: {
    input: ({ text }) =>
      text('if(x < 2, -exp(3[K] / 4[degC])^2, max(x, 1e-3, sqrt(y))) * abs(-x) / log(2 + y)'),
    read: (text) => checkFormula(text, (name) => ({ expr: symbol(name), dimension: DIMENSIONLESS })),
  },
  equations: {
    input: ({ text }) => text('heavy + 18.5 O2 -> 12 CO2 + 13 water'),
    read: (text) => parseEquation(text, ['heavy', 'O2', 'CO2', 'water']),
  },
  GRDECL: {
    input: ({ text }) => text(GRDECL),
    read: (text) => readGrdecl('rock', (name) => (name === 'rock' ? text : 'NTG\n4*1 /')),
  },
  Gmsh: { input: ({ text, pick }) => text(pick(MESHES)), read: (text) => parseGmsh('mesh', text, 1) },
  tables: { input: ({ text, pick }) => text(pick(TABLES)), read: readTable },
  workbooks: { input: damagedWorkbook, read: (bytes) => readTable(decodeText(bytes)) },
  pictures: { input: ({ bytes }) => bytes(PICTURE), read: (bytes) => readPng('picture', decodeText(bytes)) },
}
