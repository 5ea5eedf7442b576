export type Vertex = readonly [number, number]
export type Polygon = readonly Vertex[]

/** The part of a convex polygon where a linear function is not negative. */
export function clipped(polygon: Polygon, margin: (vertex: Vertex) => number): Polygon {
  return polygon.flatMap((from, at): Vertex[] => {
    const to = polygon[(at + 1) % polygon.length]
    const [here, there] = [margin(from), margin(to)]
    const share = here / (here - there)
    const crossing: Vertex = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
    return [...(here >= 0 ? [from] : []), ...(here * there < 0 ? [crossing] : [])]
  })
}

/** The area is positive if the vertices go round anticlockwise. Without area there is no centroid. */
export function measureOf(polygon: Polygon): { area: number; centroid: Vertex } {
  let [twice, x, y] = [0, 0, 0]
  polygon.forEach(([x0, y0], at) => {
    const [x1, y1] = polygon[(at + 1) % polygon.length]
    const swept = x0 * y1 - x1 * y0
    twice += swept
    x += swept * (x0 + x1)
    y += swept * (y0 + y1)
  })
  return { area: twice / 2, centroid: [x / (3 * twice), y / (3 * twice)] }
}

/** Four vertices for drawing: a triangle repeats one, and a larger polygon loses those that matter least. */
export function asQuadrilateral(polygon: Polygon): Polygon {
  if (polygon.length <= 4) return [0, 1, 2, 3].map((at) => polygon[Math.min(at, polygon.length - 1)])
  const smaller = polygon.map((_, at) => polygon.toSpliced(at, 1))
  return asQuadrilateral(smaller.reduce((a, b) => (measureOf(b).area > measureOf(a).area ? b : a)))
}
