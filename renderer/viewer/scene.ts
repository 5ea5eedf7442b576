import '@kitware/vtk.js/Rendering/OpenGL/Actor'
import '@kitware/vtk.js/Rendering/OpenGL/Camera'
import '@kitware/vtk.js/Rendering/OpenGL/PolyDataMapper'
import '@kitware/vtk.js/Rendering/OpenGL/Renderer'
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray'
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData'
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor'
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper'
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer'
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow'
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow'
import type { Rgb } from '../../core/mesh/colour-map.ts'
import { byAxis, pointAt } from '../../core/mesh/points.ts'
import type { Size } from '../parts/size.ts'
import { inScene, type Camera, type Placement } from './camera.ts'
import type { Faces } from './faces.ts'

/** The share of a solid's light that depends on how a face is turned. More would pull its colours off the bar. */
const SHADING = 0.22

export interface Surface {
  readonly points: Float64Array
  readonly faces: Faces
  readonly outer: Int32Array
  readonly placement: Placement
}

/** The vtk.js objects of one view, which draws on a canvas of its own. */
export class Scene {
  private readonly window = vtkRenderWindow.newInstance()
  private readonly view = vtkOpenGLRenderWindow.newInstance()
  private readonly renderer = vtkRenderer.newInstance()
  private readonly mapper = vtkMapper.newInstance()
  private readonly actor = vtkActor.newInstance()
  private readonly data = vtkPolyData.newInstance()
  private readonly context: WebGL2RenderingContext
  readonly canvas: HTMLCanvasElement

  /** Nothing where there is no WebGL. */
  static create(): Scene | undefined {
    const canvas = document.createElement('canvas')
    const context = canvas.getContext('webgl2', { preserveDrawingBuffer: true })
    return context ? new Scene(canvas, context) : undefined
  }

  private constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext) {
    this.canvas = canvas
    this.context = context
    this.view.setCanvas(canvas)
    this.renderer.setBackground(0, 0, 0, 0)
    this.window.addView(this.view)
    this.window.addRenderer(this.renderer)
    this.mapper.setInputData(this.data)
    this.mapper.setScalarModeToUseCellData()
    this.mapper.setColorModeToDirectScalars()
    this.actor.setMapper(this.mapper)
    this.renderer.addActor(this.actor)
    this.renderer.getActiveCamera().setParallelProjection(true)
  }

  setSurface({ points, faces, outer, placement }: Surface): void {
    const placed = new Float32Array(12 * outer.length)
    const polygons = new Uint32Array(5 * outer.length)
    outer.forEach((face, at) => {
      polygons[5 * at] = 4
      for (let corner = 0; corner < 4; corner++) {
        placed.set(
          inScene(placement, pointAt(points, faces.corners[4 * face + corner])),
          12 * at + 3 * corner,
        )
        polygons[5 * at + 1 + corner] = 4 * at + corner
      }
    })
    this.data.getPoints().setData(placed, 3)
    this.data.getPolys().setData(polygons)
    this.actor.setVisibility(outer.length > 0)
  }

  setColours({ faces, outer }: Surface, colourOf: (cell: number) => Rgb): void {
    const values = new Uint8Array(3 * outer.length)
    outer.forEach((face, at) => values.set(colourOf(faces.cell[face]), 3 * at))
    this.data
      .getCellData()
      .setScalars(vtkDataArray.newInstance({ name: 'colours', numberOfComponents: 3, values }))
    this.data.modified()
  }

  draw(
    camera: Camera,
    { width, height }: Size,
    { showsEdges, isShaded }: { showsEdges: boolean; isShaded: boolean },
  ): void {
    const look = this.actor.getProperty()
    look.setAmbient(isShaded ? 1 - SHADING : 1)
    look.setDiffuse(isShaded ? SHADING : 0)
    look.setEdgeVisibility(showsEdges)
    look.setEdgeColor(0.42, 0.53, 0.58)

    const eye = this.renderer.getActiveCamera()
    const focus = camera.under(width / 2, height / 2)
    eye.setFocalPoint(...focus)
    eye.setPosition(...byAxis((axis) => focus[axis] + 3 * camera.radius * camera.back[axis]))
    eye.setViewUp(...camera.up)
    eye.setParallelScale(height / 2 / camera.scale)
    eye.setClippingRange(camera.radius, 5 * camera.radius)
    this.view.setSize(Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio))
    this.view.traverseAllPasses()
  }

  delete(): void {
    for (const part of [this.actor, this.mapper, this.data, this.renderer, this.view, this.window])
      part.delete()
    // A page may hold only a few contexts, and the collector is slow to free them.
    this.context.getExtension('WEBGL_lose_context')?.loseContext()
  }
}
