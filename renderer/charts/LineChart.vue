<script setup lang="ts">
import { LineChart } from 'echarts/charts'
import { GridComponent, TooltipComponent } from 'echarts/components'
import { init, use, type ECharts } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import {
  computed,
  onScopeDispose,
  reactive,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
  watchPostEffect,
} from 'vue'
import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import { unitText, withUnit } from '../../core/formula/unit-labels.ts'
import { useIsInView, useSize } from '../parts/size.ts'
import { quantityText } from '../parts/quantities.ts'
import { usePalette } from '../shell/palette.ts'
import { chartOption, colourOf, keyOf, type Chart } from './chart-option.ts'

use([LineChart, GridComponent, TooltipComponent, CanvasRenderer])
/** `cursor` is an x to mark, at which the legend gives the values. */
const props = defineProps<{ chart: Chart; units: UnitSystem; cursor?: number }>()
const palette = usePalette()
const plot = useTemplateRef<HTMLElement>('plot')
const size = useSize(plot)
const isInView = useIsInView(plot)
const instance = shallowRef<ECharts>()
const hidden = reactive(new Set<number>())
/** When the chart was last drawn, since the place of the cursor follows from the drawing. */
const drawnAt = ref(0)

watch(
  () => props.chart.lines.map(({ label }) => label).join(),
  () => hidden.clear(),
)
watchPostEffect(() => {
  if (!plot.value || !isInView.value || size.value.width === 0 || size.value.height === 0) return
  instance.value ??= init(plot.value)
  instance.value.resize(size.value)
  instance.value.setOption(chartOption(props.chart, props.units, palette.value, hidden), { notMerge: true })
  drawnAt.value = performance.now()
})
onScopeDispose(() => instance.value?.dispose())

const cursorLeft = computed(() => {
  if (props.cursor === undefined || drawnAt.value === 0) return undefined
  return instance.value?.convertToPixel(
    { xAxisIndex: 0 },
    displayConverter(props.chart.x.kind, props.units)(props.cursor),
  )
})
const legend = computed(() =>
  props.chart.lines.flatMap(({ label, points, isMeasured }, at) => {
    if (keyOf(props.chart, at) !== at) return []
    const value = props.cursor === undefined ? undefined : points.find(([x]) => x === props.cursor)?.[1]
    const reading = value === undefined ? '' : quantityText(value, props.chart.y.kind, props.units)
    return { at, label, reading, isMeasured, colour: palette.value.series(colourOf(props.chart, at)) }
  }),
)
</script>

<template>
  <figure :aria-label="chart.title">
    <figcaption class="row">
      <slot
        ><h2 class="clipped">{{ chart.title }}</h2></slot
      >
    </figcaption>
    <p class="axis clipped">
      {{ chart.y.label === chart.title ? unitText(chart.y.kind, units) : withUnit(chart.y, units) }}
    </p>
    <div class="frame grow">
      <div
        ref="plot"
        class="plot"
        role="img"
        :aria-label="`${withUnit(chart.y, units)} against ${withUnit(chart.x, units)}`"
      />
      <div v-if="Number.isFinite(cursorLeft)" class="cursor" :style="{ left: `${cursorLeft}px` }" />
    </div>
    <p class="axis level clipped">{{ withUnit(chart.x, units) }}</p>
    <ul v-if="legend.length > 1 || legend.at(0)?.reading" class="scroll small">
      <li v-for="{ at, ...line } in legend" :key="at">
        <button
          class="plain row"
          :aria-pressed="!hidden.has(at)"
          title="Show or hide"
          @click="hidden.delete(at) || hidden.add(at)"
        >
          <span
            :class="line.isMeasured ? 'ring' : 'swatch'"
            :style="{ [line.isMeasured ? 'borderColor' : 'background']: line.colour }"
          />
          <span class="clipped">{{ line.label }}</span> <b>{{ line.reading }}</b>
        </button>
      </li>
    </ul>
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.axis {
  flex: none;
  color: var(--muted);
  font-size: 11px;
}
.level {
  text-align: center;
}
.frame {
  position: relative;
}
.plot {
  position: absolute;
  inset: 0;
}
.cursor {
  position: absolute;
  top: 8px;
  bottom: 20px;
  border-left: 1px dashed var(--muted);
  pointer-events: none;
}
ul {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  gap: 0 14px;
  max-height: 72px;
}
li {
  max-width: 100%;
}
button.row {
  gap: 5px;
  max-width: 100%;
  height: 24px;
  outline-offset: -2px;
}
button[aria-pressed='false'] {
  color: var(--muted);
  text-decoration: line-through;
}
.ring {
  flex: none;
  width: 8px;
  height: 8px;
  border: 1.5px solid;
  border-radius: 50%;
}
b {
  font-weight: 600;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
</style>
