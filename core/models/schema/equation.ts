import { NUMBER, plainText } from '../../formula/units.ts'
import { suggestName, ValueError } from '../../formula/value-error.ts'

const TERM = new RegExp(String.raw`^(${NUMBER})?\s*\*?\s*([\p{L}_][\p{L}\d_]*)$`, 'u')
const FORM = 'Write it like "heavy + 18.5 O2 -> 12 CO2 + 13 water", with points for decimals.'

/** Moles of each species, for one mole of the first reactant. */
export interface ChemicalEquation {
  readonly reactants: ReadonlyMap<string, number>
  readonly products: ReadonlyMap<string, number>
}

function readSide(text: string, species: readonly string[]): Map<string, number> {
  const moles = new Map<string, number>()
  for (const term of text.trim() === '' ? [] : text.split(/(?<!\d[eE])\+/)) {
    const match = TERM.exec(term.trim())
    if (!match) throw new ValueError(`"${term.trim()}" is not a number of moles and a species.`, FORM)
    const [name, count] = [match[2], Number(match.at(1) ?? 1)]
    if (!species.includes(name))
      throw new ValueError(`"${name}" is not a known species.`, suggestName(name, species))
    if (!(count > 0 && count < Infinity))
      throw new ValueError(`The moles of ${name} are ${count}.`, 'Give a number above zero.')
    moles.set(name, (moles.get(name) ?? 0) + count)
  }
  return moles
}

export function parseEquation(text: string, species: readonly string[]): ChemicalEquation {
  const sides = plainText(text).split(/->|→/)
  if (sides.length !== 2) throw new ValueError('An equation has one arrow, written ->.', FORM)
  const [reactants, products] = sides.map((side) => readSide(side, species))
  const first = [...reactants.values()].at(0)
  if (first === undefined) throw new ValueError('The equation has no reactant.', FORM)
  const perFirst = (side: Map<string, number>) =>
    new Map([...side].map(([name, moles]) => [name, moles / first]))
  return { reactants: perFirst(reactants), products: perFirst(products) }
}
