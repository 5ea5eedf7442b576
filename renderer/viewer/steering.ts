import type { Ref } from 'vue'
import type { Pose } from './camera.ts'

/** Radians to a pixel of dragging. */
const TURN = 0.008
/** Pixels: of a key press, and below which a drag is a click. */
const [KEY_STEP, CLICK_SLACK] = [20, 4]
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}
const ZOOMS: Partial<Record<string, number>> = { '+': 1.25, '=': 1.25, '-': 0.8 }

/** Listeners by which pointer and keys change a pose. A flat mesh is moved and never turned. */
export function steering(pose: Ref<Pose>, canTurn: () => boolean, onClick: (x: number, y: number) => void) {
  let travelled = 0

  function move(dx: number, dy: number, wantsPan: boolean): void {
    const { azimuth, elevation, pan } = pose.value
    const tilted = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + TURN * dy))
    pose.value =
      wantsPan || !canTurn()
        ? { ...pose.value, pan: [pan[0] + dx, pan[1] + dy] }
        : { ...pose.value, azimuth: azimuth - TURN * dx, elevation: tilted }
  }

  function magnify(factor: number): void {
    const { zoom, pan } = pose.value
    const by = Math.max(0.25, Math.min(500, zoom * factor)) / zoom
    pose.value = { ...pose.value, zoom: zoom * by, pan: [pan[0] * by, pan[1] * by] }
  }

  return {
    pointerdown(event: PointerEvent) {
      travelled = 0
      ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
    },
    pointermove(event: PointerEvent) {
      if (!(event.currentTarget as Element).hasPointerCapture(event.pointerId)) return
      travelled += Math.hypot(event.movementX, event.movementY)
      if (travelled >= CLICK_SLACK)
        move(event.movementX, event.movementY, event.shiftKey || event.buttons !== 1)
    },
    click(event: MouseEvent) {
      if (travelled < CLICK_SLACK) onClick(event.offsetX, event.offsetY)
    },
    wheel(event: WheelEvent) {
      event.preventDefault()
      magnify(Math.exp(-event.deltaY / 600))
    },
    keydown(event: KeyboardEvent) {
      const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]]
      if (event.ctrlKey || event.metaKey || !(arrow ?? zoom)) return
      event.preventDefault()
      if (arrow) move(KEY_STEP * arrow[0], KEY_STEP * arrow[1], event.shiftKey)
      if (zoom) magnify(zoom)
    },
  }
}
