import { cariaga } from './cariaga.ts'
import { chenEwingAirWater } from './chen-ewing-air-water.ts'
import type { Verification } from './verification.ts'

export const VERIFICATIONS: readonly Verification[] = [chenEwingAirWater, cariaga]
