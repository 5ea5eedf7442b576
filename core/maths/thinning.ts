type Points = readonly (readonly [number, number])[]

/** About one to a pixel of the widest chart. */
const STRETCHES = 1500

/** Fewer of the same points, in order. The ends stay, and so do the lowest and highest of every stretch. */
export function thinned(points: Points, valueAxis: 0 | 1): Points {
  const stretch = Math.ceil(points.length / STRETCHES)
  if (stretch <= 2) return points
  const kept = new Set([0])
  for (let start = 0; start < points.length; start += stretch) {
    let [low, high] = [start, start]
    for (let at = start; at < Math.min(start + stretch, points.length); at++) {
      const value = points[at][valueAxis]
      if (value < points[low][valueAxis] || Number.isNaN(points[low][valueAxis])) low = at
      if (value > points[high][valueAxis] || Number.isNaN(points[high][valueAxis])) high = at
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high))
  }
  return [...kept.add(points.length - 1)].map((at) => points[at])
}
