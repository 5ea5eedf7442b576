<script setup lang="ts">
import { Camera, Grid3x3, MonitorOff, Scan } from '@lucide/vue'
import {
  computed,
  onScopeDispose,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
  watchEffect,
  watchPostEffect,
} from 'vue'
import type { UnitSystem } from '../../core/formula/kinds.ts'
import { boundsOf, type Bounds } from '../../core/mesh/bounds.ts'
import { axisName } from '../../core/mesh/case-axes.ts'
import { colourAt, type Rgb } from '../../core/mesh/colour-map.ts'
import { byAxis, pointAt } from '../../core/mesh/points.ts'
import type { ViewMesh } from '../../core/mesh/view-mesh.ts'
import ChoiceSelect from '../parts/ChoiceSelect.vue'
import EmptyState from '../parts/EmptyState.vue'
import IconButton from '../parts/IconButton.vue'
import { quantityText } from '../parts/quantities.ts'
import { useSize } from '../parts/size.ts'
import { saveFile } from '../service/files.ts'
import { usePalette } from '../shell/palette.ts'
import {
  BAR_ROOM,
  drawAxis,
  drawCaption,
  drawColourBar,
  drawMarker,
  drawPicked,
  drawStreamlines,
} from './annotations.ts'
import { cameraFor, isFlat, openingView, placementOf, POSES, windowOf, type Pose } from './camera.ts'
import { shownCells, type CellFilter } from './cell-filter.ts'
import { facesOf, outerFaces } from './faces.ts'
import { cellAt } from './picking.ts'
import { Scene } from './scene.ts'
import type { ShownField } from './shown-field.ts'
import { steering } from './steering.ts'

/** Without a field it shows the bare cells. `name` is that of a saved picture. With `fine`, the field is on that. */
const props = defineProps<{
  mesh: ViewMesh
  fine?: ViewMesh
  units: UnitSystem
  name: string
  field?: ShownField
  filter?: CellFilter
  picked?: number
  streamlines?: readonly (readonly number[])[]
  isBare?: boolean
}>()
const emit = defineEmits<{ pick: [cell: number | undefined]; zoom: [window: Bounds | undefined] }>()

const BARE: Rgb = [196, 220, 225]
const STRETCHES = [1, 2, 5, 10, 20]
/** Above this many cells their edges would hide them. */
const FEW_CELLS = 6000

const palette = usePalette()
const canvas = useTemplateRef<HTMLCanvasElement>('canvas')
const size = useSize(useTemplateRef('frame'))
const scene = shallowRef(Scene.create())
scene.value?.canvas.addEventListener('webglcontextlost', () => (scene.value = undefined))
onScopeDispose(() => scene.value?.delete())

const bounds = computed(() => boundsOf(props.mesh))
const opening = computed(() => openingView(props.mesh, bounds.value))
const pose = shallowRef<Pose>(POSES[opening.value])
watch(opening, (view) => (pose.value = POSES[view]))
const poses = computed(() => {
  const named = Object.entries(POSES).map(([name, one]) => [one, name] as const)
  return named.some(([one]) => one === pose.value) ? named : [...named, [pose.value, 'Free'] as const]
})
const heightStretch = ref(1)
const stretches = computed(() =>
  STRETCHES.map(
    (by) => [by, by === 1 ? 'True scale' : `${props.mesh.isPlan ? 'y' : 'Height'} × ${by}`] as const,
  ),
)
const edgeChoice = ref<boolean>()
const showsEdges = computed(
  () => edgeChoice.value ?? (props.isBare && props.mesh.centres.length / 3 <= FEW_CELLS),
)

const placement = computed(() => placementOf(bounds.value, props.mesh.profileAxis, heightStretch.value))
const faces = computed(() => facesOf(props.mesh))
const shown = computed(
  () => props.filter && shownCells(props.fine ?? props.mesh, props.field?.values, props.filter),
)
const surfaceOf = ({ points }: ViewMesh, all: typeof faces.value, cells?: typeof shown.value) => ({
  points,
  faces: all,
  outer: outerFaces(all, cells),
  placement: placement.value,
})
const surface = computed(() =>
  props.fine
    ? surfaceOf(props.fine, facesOf(props.fine), shown.value)
    : surfaceOf(props.mesh, faces.value, shown.value),
)
const camera = computed(() =>
  cameraFor(placement.value, pose.value, size.value, {
    left: 76,
    right: props.isBare ? 34 : BAR_ROOM + (isFlat(bounds.value) ? 12 : 44),
    top: props.isBare ? 30 : 50,
    bottom: 50,
  }),
)
watch(camera, (now) =>
  emit(
    'zoom',
    pose.value.zoom > 1 ? windowOf(placement.value, now, size.value, props.mesh.dimension === 3) : undefined,
  ),
)
const listeners = steering(pose, () => !isFlat(bounds.value), pick)

function pick(x: number, y: number): void {
  const cells = props.fine ? surfaceOf(props.mesh, faces.value) : surface.value
  if (!props.isBare) emit('pick', cellAt([x, y], cells, placement.value, camera.value))
}

const painted = shallowRef<object>()
watchEffect(() => scene.value?.setSurface(surface.value))
watchEffect(() => {
  const { field } = props
  const [low, high] = field?.range ?? [0, 0]
  scene.value?.setColours(surface.value, (cell) =>
    field ? colourAt((field.values[cell] - low) / (high - low || 1)) : BARE,
  )
  painted.value = {}
})

/** Cells and labels go onto one canvas in one go, so that they cannot disagree. */
watchPostEffect(() => {
  const pen = canvas.value?.getContext('2d')
  const { width, height } = size.value
  if (!pen || !scene.value || !painted.value || width === 0 || height === 0) return
  const { mesh, field, picked, units } = props
  Object.assign(pen.canvas, {
    width: Math.round(width * devicePixelRatio),
    height: Math.round(height * devicePixelRatio),
  })
  pen.scale(devicePixelRatio, devicePixelRatio)
  pen.fillStyle = palette.value.panel
  pen.fillRect(0, 0, width, height)
  if (!field && !props.isBare) return
  const isShaded = camera.value.back.every((part) => Math.abs(part) < 0.9999)
  scene.value.draw(camera.value, size.value, { showsEdges: showsEdges.value, isShaded })
  pen.drawImage(scene.value.canvas, 0, 0, width, height)

  const sheet = { pen, units, size: size.value, camera: camera.value, palette: palette.value }
  for (const axis of mesh.profileAxis === undefined ? [0, 1, 2] : [mesh.profileAxis])
    drawAxis(
      sheet,
      props.fine?.dimension === 3 ? boundsOf(props.fine) : bounds.value,
      axis,
      axisName(mesh, axis),
    )
  drawStreamlines(sheet, props.streamlines ?? [])
  for (const marker of mesh.markers) drawMarker(sheet, marker, mesh.isPlan ? undefined : bounds.value.high[2])
  if (picked !== undefined) drawPicked(sheet, pointAt(mesh.centres, picked))
  if (!field) return
  drawColourBar(sheet, field.output, field.range)
  drawCaption(sheet, field.caption)
})

const description = computed(() => {
  if (!props.field) return 'The cells of the case'
  const { output, range, caption } = props.field
  const [low, high] = range.map((value) => quantityText(value, output.kind, props.units))
  return `${output.label}, ${caption}; colours from ${low} to ${high}`
})

function savePicture(): void {
  canvas.value?.toBlob((picture) => picture && void saveFile(props.name, 'png', picture))
}
</script>

<template>
  <div class="view">
    <div class="row tools">
      <slot />
      <span class="grow" />
      <template v-if="scene">
        <ChoiceSelect v-if="!isFlat(bounds)" v-model="pose" class="quiet" label="View" :options="poses" />
        <ChoiceSelect
          v-if="mesh.profileAxis === undefined && !isBare"
          v-model="heightStretch"
          class="quiet"
          label="Vertical scale"
          :options="stretches"
        />
        <IconButton
          label="Show the edges of cells"
          :icon="Grid3x3"
          :aria-pressed="showsEdges"
          @click="edgeChoice = !showsEdges"
        />
        <IconButton label="Reset the view" :icon="Scan" @click="pose = POSES[opening]" />
        <IconButton label="Save the view as PNG" :icon="Camera" @click="savePicture" />
      </template>
    </div>
    <slot name="below-tools" />
    <div ref="frame" class="frame grow">
      <canvas
        v-if="scene"
        ref="canvas"
        role="img"
        tabindex="0"
        :class="{ probing: !isBare }"
        :aria-label="description"
        v-on="listeners"
        @keydown.enter="pick(...camera.project(byAxis((axis) => (bounds.low[axis] + bounds.high[axis]) / 2)))"
      />
      <EmptyState
        v-else
        class="absent"
        :icon="MonitorOff"
        title="Cells cannot be drawn here"
        text="WebGL is not available in this window. Charts, figures and exports, with their field pictures, still work."
      />
    </div>
  </div>
</template>

<style scoped>
.view {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}
.tools {
  gap: 4px;
  min-height: 43px;
  padding: 6px 8px 6px 12px;
  border-bottom: 1px solid var(--line);
}
.frame {
  position: relative;
}
canvas,
.absent {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-offset: -2px;
  touch-action: none;
}
.probing {
  cursor: crosshair;
}
</style>
