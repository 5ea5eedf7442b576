import type { EChartsCoreOption } from 'echarts/core'
import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText } from '../../core/formula/unit-labels.ts'
import { thinned } from '../../core/maths/thinning.ts'
import type { Curve } from '../../core/models/simulation.ts'
import { readableNumber } from '../parts/quantities.ts'
import type { Palette } from '../shell/palette.ts'

/** Values are SI. */
export interface Chart extends Curve {
  readonly lines: readonly (Curve['lines'][number] & { readonly colour?: number })[]
  /** The points follow the upright axis, as those of a vertical profile do. */
  readonly isUpright?: boolean
  /** What the axes must span at least, so that they stand still while the lines change. */
  readonly span?: { readonly x?: readonly number[]; readonly y?: readonly number[] }
}

interface Hit {
  readonly seriesName: string
  readonly color: string
  readonly value: readonly number[]
}

/** Colours come round again after this many lines, and then the dashes change. */
const COLOURS = 8
const DASHES = ['solid', 'dashed', 'dotted']

const BAR_WIDTH = 14

/** The line that stands for this one in the legend: bars of one label share an entry. */
export const keyOf = ({ lines, categories }: Chart, at: number): number =>
  categories ? lines.findIndex(({ label }) => label === lines[at].label) : at
export const colourOf = (chart: Chart, at: number): number =>
  chart.lines[at].colour ?? (chart.categories ? Math.min(keyOf(chart, at), 1) : at)

/** Made of text nodes, since labels are the user's. */
function tooltip(hits: readonly Hit[], chart: Chart, units: UnitSystem): HTMLElement {
  const [along, across] = chart.isUpright ? [1, 0] : [0, 1]
  const text = ({ value }: Hit, axis: number) =>
    `${readableNumber(value[axis], 5)} ${unitText([chart.x, chart.y][axis].kind, units)}`
  const box = document.createElement('div')
  for (const hit of hits) {
    const line = box.appendChild(Object.assign(document.createElement('div'), { className: 'row' }))
    const swatch = Object.assign(document.createElement('span'), { className: 'swatch' })
    swatch.style.background = hit.color
    // Each with its own place: two runs need not be saved at the same times.
    line.append(swatch, `${hit.seriesName}: ${text(hit, across)} at ${text(hit, along)}`)
  }
  return box
}

export function chartOption(
  chart: Chart,
  units: UnitSystem,
  palette: Palette,
  hidden: ReadonlySet<number>,
): EChartsCoreOption {
  const [toX, toY] = [chart.x, chart.y].map(({ kind }) => displayConverter(kind, units))
  const { categories } = chart
  const colours = chart.lines.map((_, at) => colourOf(chart, at))
  const isDrawable = (y: number) => Number.isFinite(y) && !(chart.y.logarithmic && y <= 0)
  const axis = (of: Curve['y']) => ({
    type: of.logarithmic ? 'log' : 'value',
    scale: true,
    splitNumber: 5,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      color: palette.muted,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) => readableNumber(value, 7),
    },
    splitLine: { lineStyle: { color: palette.line } },
  })
  const lines = chart.lines.map(({ label, points, isMeasured }, at) => ({
    type: 'line',
    name: label,
    color: palette.series(colours[at]),
    showSymbol: isMeasured ?? points.length === 1,
    showAllSymbol: true,
    symbol: isMeasured ? 'emptyCircle' : 'circle',
    symbolSize: 6,
    emphasis: { disabled: true },
    lineStyle: {
      width: categories ? BAR_WIDTH : 2,
      opacity: isMeasured ? 0 : 1,
      type: DASHES[Math.floor(colours[at] / COLOURS) % DASHES.length],
    },
    data: hidden.has(keyOf(chart, at))
      ? []
      : thinned(points, chart.isUpright ? 0 : 1)
          .filter(([x]) => !chart.x.logarithmic || x > 0)
          .map(([x, y]) => [toX(x), isDrawable(toY(y)) ? toY(y) : null]),
  }))
  const { x = [], y = [] } = chart.span ?? {}
  const first = chart.lines.at(0)?.points.at(0)
  const corners = first ? [...x.map((at) => [at, first[1]]), ...y.map((at) => [first[0], at])] : []
  const span = {
    ...{ type: 'line', symbol: 'none', silent: true, lineStyle: { opacity: 0 }, tooltip: { show: false } },
    data: corners.map(([a, b]) => [toX(a), toY(b)]),
  }
  return {
    animation: false,
    textStyle: { fontFamily: palette.sans },
    grid: { left: 0, right: 14, top: 8, bottom: 0, outerBoundsMode: 'same', outerBoundsContain: 'axisLabel' },
    xAxis: { ...axis(chart.x), ...(chart.x.kind === 'time' ? { min: 'dataMin', max: 'dataMax' } : {}) },
    // With few splits, a logarithmic axis would leap ten decades at a time.
    yAxis: categories
      ? {
          type: 'category',
          data: categories,
          axisTick: { show: false },
          axisLabel: { color: palette.text, fontSize: 11, interval: 0 },
          axisLine: { show: false },
        }
      : { ...axis(chart.y), splitNumber: chart.y.logarithmic ? 12 : 3 },
    tooltip: {
      ...{
        trigger: 'axis',
        show: !categories,
        confine: true,
        transitionDuration: 0,
        backgroundColor: palette.panel,
        borderColor: palette.line,
      },
      axisPointer: { axis: chart.isUpright ? 'y' : 'x' },
      textStyle: { color: palette.text, fontSize: 12 },
      formatter: (hits: Hit[]) =>
        tooltip(
          hits.filter(({ value }) => value.every(Number.isFinite)),
          chart,
          units,
        ),
    },
    series: [...lines, span],
  }
}
