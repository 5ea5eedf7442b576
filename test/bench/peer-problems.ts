import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readSharedCsv, sharedPath } from '../shared-data.ts'

/** Each with the fastest flags found for OPM Flow. */
export const PEER_PROBLEMS = {
  hotwater: { source: sharedPath('peers/hot-water.yaml'), flags: ['--max-temperature-change=50'] },
  waterflood: {
    source: join(import.meta.dirname, 'waterflood.yaml'),
    flags: ['--linear-solver=cprw', '--initial-time-step-in-days=10'],
  },
}
export type PeerProblem = keyof typeof PEER_PROBLEMS

/** Writes Flow's deck and the permeability into a folder, with our case beside them. */
export function writePeerProblem(name: PeerProblem, folder: string, size = '32x32x10') {
  execFileSync(process.execPath, [sharedPath('peers/opm-decks.mjs'), name, size, folder])
  const path = join(folder, `${name}.yaml`)
  writeFileSync(path, readFileSync(PEER_PROBLEMS[name].source))
  return { path, deck: `${name.toUpperCase()}.DATA` }
}

/** m³ at the surface in a mole. */
const MOLAR_VOLUMES = { crude: 0.3 / 900, water: 0.018 / 1000 }

/**
 * How far the cumulative production strays from that of Flow in fine steps, at the worst report time.
 * Oil is measured against the value at that time. Water starts from nothing, so against the last value.
 */
export function errorsAgainstFlow(name: PeerProblem, series: (name: string) => readonly number[]) {
  const rows = readSharedCsv(`peers/opm-${name}-32x32x10-fine.csv`)
  const worst = (component: 'crude' | 'water', column: string, scaleRow?: number) => {
    const produced = series(`produced.${component}`).slice(1)
    const errors = rows.map(
      (row, at) =>
        Math.abs(produced[at] * MOLAR_VOLUMES[component] - row[column]) / rows[scaleRow ?? at][column],
    )
    return Math.max(...errors)
  }
  return {
    oil: worst('crude', 'oil_produced_m3'),
    water: worst('water', 'water_produced_m3', rows.length - 1),
  }
}
