import type { Curve } from '../simulation.ts'
import type { HeapCase } from './heap-case.ts'
import { retentionPlots } from './ore-curves.ts'

const WEATHER_POINTS = 200
const WEATHER = [
  ['temperature', 'Air temperature', 'temperature'],
  ['humidity', 'Humidity', 'share'],
  ['sun', 'Sun', 'heatFlux'],
  ['rain', 'Rain', 'rainfall'],
  ['evaporation', 'Evaporation', 'rainfall'],
] as const

function sievePlots({ chemistry }: HeapCase): Curve[] {
  const sizes = chemistry?.sizes ?? []
  if (sizes.length < 2) return []
  return [
    {
      title: 'Size classes',
      x: { label: 'Diameter', kind: 'length' },
      y: { label: 'This size or finer', kind: 'share' },
      lines: [
        {
          label: 'Ore',
          points: sizes
            .map(
              ({ radius }, at) =>
                [2 * radius, sizes.slice(at).reduce((all, { share }) => all + share, 0)] as const,
            )
            .reverse(),
        },
      ],
    },
  ]
}

function weatherPlots({ weather, input }: HeapCase): Curve[] {
  const duration = input.schedule.reduce((total, stage) => total + stage.for, 0)
  const shown = Math.min(duration, input.weather?.period ?? Infinity)
  const evenly = Array.from({ length: WEATHER_POINTS }, (_, at) => (shown * at) / WEATHER_POINTS)
  const times = [
    ...evenly,
    ...weather.breaks.filter((time) => time >= 0 && time < shown).slice(0, 2 * WEATHER_POINTS),
  ].sort((a, b) => a - b)
  return WEATHER.flatMap(([key, label, kind]): Curve[] => {
    const element = weather.elements[key]
    if (typeof element === 'number') return []
    const points = times.map((time) => [time, element(time)] as const)
    return [
      { title: label, x: { label: 'Time', kind: 'time' }, y: { label, kind }, lines: [{ label, points }] },
    ]
  })
}

export const inputPlots = (heap: HeapCase): Curve[] => [
  ...retentionPlots(heap.ores.curves),
  ...sievePlots(heap),
  ...weatherPlots(heap),
]
