import { less, ONE, sum, ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { saturationPressure } from '../../laws/water.ts'
import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import { carrierOf, type Component } from './component.ts'
import { mixture } from './mixture.ts'
import type { Control } from './read-wells.ts'
import type { ThermalCase } from './thermal-case.ts'

/** A setting of the wells, which each stage fills from their controls. */
export type WellSetting = (read: (control: Control | undefined) => number) => Expr

/** Per mole of what a well injects, with each component in its master phase and water partly as steam. */
export function injectedStream(wells: NodeSet, setting: WellSetting, bhp: Expr, thermal: ThermalCase) {
  const injections = thermal.controls.flat().flatMap((control) => control?.injection ?? [])
  const T = setting((control) => control?.injection?.temperature ?? thermal.reference)
  const hasSteam = injections.some(({ quality }) => quality > 0)
  const quality = hasSteam ? setting((control) => control?.injection?.quality ?? 0) : ZERO
  const fractions = new Map(
    thermal.components
      .filter((component) => injections.some((injection) => injection.fractions.has(component)))
      .map((component) => [
        component,
        setting((control) => control?.injection?.fractions.get(component) ?? 0),
      ]),
  )

  function liquidPart([component, fraction]: [Component, Expr]) {
    const plain = component.stateIn(carrierOf(component) ?? 'solid', bhp, T, ONE)
    if (!component.isBuiltInWater) return { fraction, ...plain }
    const boiling = saturationPressure(T)
    const steam = component.stateIn('gas', boiling, T, ONE)
    wells.watch(
      less(bhp, f`if(${quality} > 0, 0, ${fraction}) * ${boiling}`),
      (place) =>
        `The water of ${place} is above its boiling point. It counts as liquid that flashes; for steam give a quality.`,
    )
    const blend = (key: 'volume' | 'enthalpy') =>
      f`${plain[key]} + ${quality} * (${steam[key]} - ${plain[key]})`
    return { fraction, volume: blend('volume'), enthalpy: blend('enthalpy') }
  }
  function gasPart(members: [Component, Expr][]) {
    const fraction = sum(members.map(([, share]) => share))
    const within = members.map(
      ([component, share]) => [component, f`${share} / (${fraction} + 1e-30)`] as const,
    )
    return { fraction, ...mixture('gas', bhp, T, new Map(within)) }
  }
  const { gases, liquids = [] } = Object.groupBy(fractions, ([one]) =>
    carrierOf(one) === 'gas' ? 'gases' : 'liquids',
  )
  const parts = [...liquids.map(liquidPart), ...(gases ? [gasPart(gases)] : [])]
  const mean = (key: 'volume' | 'enthalpy') => sum(parts.map((part) => f`${part.fraction} * ${part[key]}`))
  const molarDensity = f`if(${sum([...fractions.values()])} > 0, 1 / ${mean('volume')}, 0)`
  const molarMass = sum(
    [...fractions].map(([component, fraction]) => f`${fraction} * ${component.molarMass}`),
  )
  return {
    ...{ T, quality, molarDensity },
    density: f`${molarDensity} * ${molarMass}`,
    enthalpy: mean('enthalpy'),
    fractionOf: (component: Component) => fractions.get(component) ?? ZERO,
  }
}
