export type Point = readonly [x: number, y: number, z: number]

/** A well's path or a probe's single point. */
export interface Marker {
  readonly name: string
  readonly role: 'well' | 'probe'
  readonly points: readonly Point[]
}

/** The cells as they are drawn, in metres with z up. Fields follow their order. */
export interface ViewMesh {
  /** In how many directions there is more than one cell. */
  readonly dimension: 1 | 2 | 3
  /** x, y and z of each point. */
  readonly points: Float64Array
  /**
   * Cell c has the points `corners[cornerStarts[c]]` up to `cornerStarts[c + 1]`, in VTK's order.
   * Three or four make a polygon in the x-z plane, eight a hexahedron.
   */
  readonly cornerStarts: Int32Array
  readonly corners: Int32Array
  /** x, y and z of each cell's centre. */
  readonly centres: Float64Array
  readonly markers: readonly Marker[]
  /** For one dimension: the axis along which the cells lie. */
  readonly profileAxis?: 0 | 1 | 2
  /** A level rectangle. It is held in the x-z plane like every flat mesh, but its case calls the second axis y. */
  readonly isPlan?: boolean
}
