import { cariaga } from './cariaga.ts'
import { chenEwingAirWater } from './chen-ewing-air-water.ts'
import { chenYu } from './chen-yu.ts'
import { singlePhaseSolvers } from './single-phase-solvers.ts'
import { usmanArihara } from './usman-arihara.ts'
import type { Verification } from './verification.ts'

export const VERIFICATIONS: readonly Verification[] = [
  usmanArihara,
  singlePhaseSolvers,
  chenYu,
  chenEwingAirWater,
  cariaga,
]
