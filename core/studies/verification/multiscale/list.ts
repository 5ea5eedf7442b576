import type { Verification } from '../verification.ts'
import { abdulleHuberSteady } from './abdulle-huber-steady.ts'
import { abdulleHuberTransient } from './abdulle-huber-transient.ts'
import { abdulleVilmart } from './abdulle-vilmart.ts'
import { caoZhaiWong } from './cao-zhai-wong.ts'
import { eckhardtVerfuerth } from './eckhardt-verfuerth.ts'
import { henningOhlberger } from './henning-ohlberger.ts'
import { shenCaoWong } from './shen-cao-wong.ts'
import { unitCells } from './unit-cells.ts'

export const MULTISCALE: readonly Verification[] = [
  unitCells,
  shenCaoWong,
  caoZhaiWong,
  henningOhlberger,
  eckhardtVerfuerth,
  abdulleVilmart,
  abdulleHuberSteady,
  abdulleHuberTransient,
]
