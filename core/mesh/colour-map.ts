export type Rgb = [r: number, g: number, b: number]

/** Viridis at every tenth of its range. By Nathaniel Smith, Stéfan van der Walt and Eric Firing; CC0. */
const VIRIDIS: readonly Readonly<Rgb>[] = [
  [68, 1, 84],
  [72, 36, 117],
  [65, 68, 135],
  [53, 95, 141],
  [42, 120, 142],
  [33, 145, 140],
  [34, 168, 132],
  [68, 191, 112],
  [122, 209, 81],
  [189, 223, 38],
  [253, 231, 37],
]

/** Whole numbers from 0 to 255, lighter as the share goes from 0 to 1. What is not a number is grey. */
export function colourAt(share: number): Rgb {
  if (Number.isNaN(share)) return [190, 190, 190]
  const place = Math.min(Math.max(share, 0), 1) * (VIRIDIS.length - 1)
  const below = Math.min(Math.floor(place), VIRIDIS.length - 2)
  const [from, to] = [VIRIDIS[below], VIRIDIS[below + 1]]
  const mix = (channel: number) => Math.round(from[channel] + (place - below) * (to[channel] - from[channel]))
  return [mix(0), mix(1), mix(2)]
}
