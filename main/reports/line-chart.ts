import { LineChart } from 'echarts/charts'
import { GridComponent } from 'echarts/components'
import { init, use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import { finiteRange, type Range } from '../../core/maths/extremes.ts'
import { thinned } from '../../core/maths/thinning.ts'
import { INK, label, line, picture, TEXT_WIDTH, textWidth, title, type Picture, type Xy } from './drawing.ts'
import { isUniform, tickText } from './scale.ts'

use([LineChart, GridComponent, SVGRenderer])

interface Mark {
  readonly label: string
  readonly place: number
}

export interface Chart {
  readonly title: string
  /** The label of what the lines run along, such as time or distance. */
  readonly along: string
  readonly extent: Range
  /** Whether that axis is the vertical one, as height is. */
  readonly upright?: boolean
  readonly quantity: string
  readonly lines: readonly {
    readonly label: string
    readonly colour: string
    /** Lengths of stroke and gap, for when the colours have run out. */
    readonly dashes?: readonly number[]
    readonly places: readonly number[]
    readonly values: readonly number[]
    /** Drawn as points, and not joined. */
    readonly isMeasured?: boolean
  }[]
  readonly isLogarithmic?: { readonly along?: boolean; readonly quantity?: boolean }
  /** If given, the values count these names from zero, and the lines are bars. */
  readonly categories?: readonly string[]
  /** Wells and probes, at their places. */
  readonly marks?: readonly Mark[]
}

/** Two stand side by side on a page. */
const WIDTH = (TEXT_WIDTH - 15) / 2
const PLOT = { top: 26, height: 118, right: 12 }
const LEGEND = { top: PLOT.top + PLOT.height + 39, row: 11, swatch: 15, gap: 10 }

function legend({ lines }: Chart): { parts: string[]; height: number } {
  const room = WIDTH - LEGEND.swatch
  let [x, y] = [0, LEGEND.top]
  const parts = [...new Map(lines.map((one) => [one.label + one.colour, one])).values()].flatMap((one) => {
    const width = LEGEND.swatch + Math.min(textWidth(one.label), room)
    if (x > 0 && x + width > WIDTH) [x, y] = [0, y + LEGEND.row]
    const swatch = one.isMeasured
      ? `<circle cx="${x + 6}" cy="${y - 3}" r="1.8" fill="none" stroke="${one.colour}"/>`
      : line(
          [
            [x, y - 3],
            [x + LEGEND.swatch - 4, y - 3],
          ],
          one.colour,
          2,
          one.dashes?.join(' '),
        )
    const name = label(one.label, [x + LEGEND.swatch, y], { room })
    x += width + LEGEND.gap
    return [swatch, name]
  })
  return { parts, height: y + 4 }
}

function valueAxis([low, high]: Range, isLogarithmic = false) {
  const span = high - low
  return {
    type: isLogarithmic ? 'log' : 'value',
    scale: true,
    splitNumber: 4,
    axisLine: { show: true, onZero: false, lineStyle: { color: INK.rule, width: 0.6 } },
    axisTick: { show: true, length: 3 },
    splitLine: { lineStyle: { color: INK.faint, width: 0.5 } },
    axisLabel: {
      ...{ color: INK.muted, fontFamily: 'Roboto', fontSize: 7.5, margin: 5, hideOverlap: true },
      formatter: (value: number) => tickText(value, isLogarithmic ? value : span / 5),
    },
  }
}

/** A range with some width, for values that are all alike or all missing. */
function widened([low, high]: Range): Range {
  if (low > high) return [0, 1]
  if (!isUniform([low, high])) return [low, high]
  const middle = Number(low.toPrecision(2))
  return middle === 0 ? [0, 1] : [middle - Math.abs(middle) / 2, middle + Math.abs(middle) / 2]
}

function crowdsOf(marks: readonly Mark[], distance: number): Mark[][] {
  const crowds: Mark[][] = []
  for (const mark of marks.toSorted((a, b) => a.place - b.place)) {
    const last = crowds.at(-1)
    if (last && mark.place - last[0].place < distance) last.push(mark)
    else crowds.push([mark])
  }
  return crowds
}

/** ECharts draws the lines and numbers. Names are set here, where the fonts for any script are known. */
export function lineChart(chart: Chart): Picture {
  const { upright = false, lines, marks = [], isLogarithmic = {}, categories } = chart
  const found = finiteRange(lines.map(({ values }) => values))
  const [range, extent] = [widened(found), widened(chart.extent)]
  const fixed = ([min, max]: Range) => ({ min, max })
  const quantity = categories
    ? { type: 'value', show: false, ...fixed([-0.5, categories.length - 0.3]) }
    : { ...valueAxis(range, isLogarithmic.quantity), ...(isUniform(found) && fixed(range)) }
  const isFixed = !isLogarithmic.along && !categories
  const along = { ...valueAxis(extent, isLogarithmic.along), ...(isFixed && fixed(extent)) }
  // An end of the extent is seldom a round number.
  const isRound = (value: number) => Number(value.toPrecision(2)) === Number(value.toPrecision(9))
  if (isFixed)
    Object.assign(along.axisLabel, { showMinLabel: isRound(extent[0]), showMaxLabel: isRound(extent[1]) })
  const [low, high] = upright ? extent : range
  const left = categories
    ? PLOT.right
    : isLogarithmic.quantity
      ? 44
      : 22 +
        Math.max(...[low, high, (low + high) / 3].map((end) => textWidth(tickText(end, (high - low) / 5))))
  const [right, bottom] = [WIDTH - PLOT.right, PLOT.top + PLOT.height]
  const key = legend(chart)

  const rowHeight = PLOT.height / ((categories?.length ?? 0) + 0.2)
  const names = (categories ?? []).map((name, at) =>
    label(name, [left + 3, bottom - (at + 0.5) * rowHeight - Math.min(8, rowHeight / 4)], {
      size: Math.min(7.5, 0.55 * rowHeight),
      room: right - left,
    }),
  )

  const plot = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height: key.height })
  plot.setOption({
    animation: false,
    grid: { ...PLOT, left, outerBoundsMode: 'none' },
    xAxis: upright ? quantity : along,
    yAxis: upright ? along : quantity,
    series: lines.map(({ places, values, colour, dashes, isMeasured }) => ({
      ...{ type: 'line', color: colour, silent: true, clip: false },
      lineStyle: {
        type: dashes ?? 'solid',
        width: isMeasured ? 0 : categories ? Math.min(10, rowHeight / 3) : 1.3,
      },
      ...{
        symbol: 'circle',
        symbolSize: isMeasured ? 3.6 : 3,
        showSymbol: isMeasured ?? (places.length <= 12 && !categories),
      },
      ...(isMeasured && { itemStyle: { color: 'none', borderColor: colour, borderWidth: 0.8 } }),
      data: thinned(
        values.map((value, at) => [places[at], value]),
        1,
      ).map(([place, value]) => {
        const shown = Number.isFinite(value) ? value : null
        return upright ? [shown, place] : [place, shown]
      }),
    })),
  })
  const drawn = plot.renderToSVGString().replace(/^<svg[^>]*>|<style[^]*<\/style>|<\/svg>$/g, '')
  plot.dispose()

  const crowds = crowdsOf(marks, (upright ? 0.07 : 0.2) * (extent[1] - extent[0]))
  const marked = marks.flatMap(({ place }, at) => {
    const share = (place - extent[0]) / (extent[1] - extent[0])
    const [x, y] = [left + share * (right - left), bottom - share * PLOT.height]
    const ends: Xy[] = upright
      ? [
          [left, y],
          [right, y],
        ]
      : [
          [x, PLOT.top],
          [x, bottom],
        ]
    // Those too close for a label each share the first one's.
    const crowd = crowds.find(([first]) => first === marks[at]) ?? []
    const name = crowd.map((one) => one.label).join(', ')
    const style = { size: 7, colour: INK.muted, room: 120 }
    const anchor = share < 0.15 ? 'start' : share > 0.85 ? 'end' : 'middle'
    return [
      line(ends, INK.muted, 0.6, '2 2'),
      upright
        ? label(name, [right, y - 2], { ...style, anchor: 'end' })
        : label(name, [x, PLOT.top - 3], { ...style, anchor }),
    ]
  })
  const [across, up] = upright ? [chart.quantity, chart.along] : [chart.along, chart.quantity]
  return picture(chart.title, WIDTH, key.height, [
    title(chart.title, WIDTH),
    drawn,
    ...marked,
    ...names,
    label(across, [(left + right) / 2, bottom + 24], { anchor: 'middle', room: right - left }),
    label(up, [8, PLOT.top + PLOT.height / 2], { anchor: 'middle', upright: true, room: PLOT.height + 20 }),
    ...key.parts,
  ])
}
