import { suggestName, ValueError } from '../../formula/value-error.ts'
import { bellout } from './bellout.ts'
import { cariaga } from './cariaga.ts'
import { chalhoub } from './chalhoub.ts'
import { chenEwingAirWater } from './chen-ewing-air-water.ts'
import { chenEwingReactive } from './chen-ewing-reactive.ts'
import { chenYu } from './chen-yu.ts'
import { cheng } from './cheng.ts'
import { closedForms } from './closed-forms.ts'
import { coats } from './coats.ts'
import { ewing } from './ewing.ts'
import { guo } from './guo.ts'
import { houLiang } from './hou-liang.ts'
import { MULTISCALE } from './multiscale/list.ts'
import { singlePhaseSolvers } from './single-phase-solvers.ts'
import { sunWu } from './sun-wu.ts'
import { tezduyar } from './tezduyar.ts'
import { usmanArihara } from './usman-arihara.ts'
import type { Verification } from './verification.ts'
import { zhang } from './zhang.ts'
import { zineDine } from './zine-dine.ts'

export const VERIFICATIONS: readonly Verification[] = [
  coats,
  usmanArihara,
  singlePhaseSolvers,
  chenYu,
  chenEwingAirWater,
  cariaga,
  closedForms,
  tezduyar,
  cheng,
  chenEwingReactive,
  sunWu,
  zhang,
  guo,
  ewing,
  bellout,
  zineDine,
  chalhoub,
  houLiang,
  ...MULTISCALE,
]

export function verificationCalled(name: string): Verification {
  const found = VERIFICATIONS.find((one) => one.name === name)
  if (found) return found
  throw new ValueError(
    `There is no verification "${name}".`,
    suggestName(
      name,
      VERIFICATIONS.map((one) => one.name),
    ),
  )
}
