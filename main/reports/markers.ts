import type { Marker } from '../../core/mesh/view-mesh.ts'
import { INK, label, line, rectangle, textWidth, type Rectangle, type Xy } from './drawing.ts'
import type { Projection } from './raster.ts'

const TAG = { height: 11, room: 90, gap: 4 }

const overlap = (a: Rectangle, b: Rectangle) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height

/** Wells as dark dots with their paths, probes as light dots, and each name in the nearest free place. */
export function drawMarkers(markers: readonly Marker[], project: Projection, box: Rectangle): string {
  const paths = markers.map(({ points }) =>
    points
      .toSorted((a, b) => b[2] - a[2])
      .map(project)
      .map(([x, y]): Xy => [x, y]),
  )
  const taken: Rectangle[] = paths.map(([[x, y]]) => ({ x: x - 3, y: y - 3, width: 6, height: 6 }))
  const drawn = markers.map(({ name, role }, at) => {
    const path = paths[at]
    const [[x, y]] = path
    const width = Math.min(textWidth(name), TAG.room) + 4
    const onLeft = x > box.x + box.width * 0.6 && x + TAG.gap + width > box.x + box.width
    const left = onLeft ? x - TAG.gap - width : x + TAG.gap
    const tag = { x: left, y: y - TAG.height - 3, width, height: TAG.height }
    while (taken.some((other) => overlap(other, tag))) tag.y += 3
    taken.push(tag)
    const [inner, outer] = role === 'well' ? [INK.text, '#fff'] : ['#fff', INK.text]
    return [
      tag.y > y
        ? line(
            [
              [x, y],
              [onLeft ? left + width : left, tag.y + 2],
            ],
            '#fff',
          )
        : '',
      path.length > 1 ? line(path, '#fff', 2.6) + line(path, INK.text, 1.2) : '',
      `<circle cx="${x}" cy="${y}" r="2.6" fill="${inner}" stroke="${outer}" stroke-width="0.9"/>`,
      rectangle(tag, 'fill="#fff" fill-opacity="0.85" rx="2"'),
      label(name, [tag.x + 2, tag.y + 8.3], { room: TAG.room }),
    ]
  })
  return drawn.flat().join('')
}
