import { ValueError } from '../../formula/value-error.ts'
import { isMapping } from '../../models/schema/field.ts'
import type { CoarseGrid } from './cell-result.ts'
import { written, type Changes } from './changes.ts'

const [ALL, UP] = [[0, 1, 2], [2]]

/** How a model takes a cell's results: as one value of each property, or as a file of blocks. */
export interface Target {
  whole(changes: Changes): void
  blocks(changes: Changes, grid: CoarseGrid, file: string): void
}

const array = (file: string, keyword: string) => ({
  file,
  keyword,
  ...(keyword !== 'PORO' && { unit: 'mD' }),
})

function setSingle(
  changes: Changes,
  name: string,
  path: string,
  axes: readonly number[],
  preferred = axes,
): void {
  const tensor = changes.principal(name)
  const kind =
    name === 'permeability' ? name : name === 'conductivity' ? 'thermalConductivity' : 'diffusivity'
  if (tensor) changes.set(path, changes.single(name, tensor, kind, axes, preferred))
}

/** They hold at the cell's flow, and in proportion to the speed only roughly. */
function setDispersivities(
  changes: Changes,
  name: string,
  set: (along: unknown, across: unknown) => void,
): void {
  const [along, across] = ['longitudinal', 'transverse'].map((part) => changes.cell.value(`${name}.${part}`))
  if (along === undefined || across === undefined || along < 0 || across < 0) return
  set(written(along, 'length'), written(across, 'length'))
  changes.used.add(name)
  changes.dropped.push(
    `How the ${name === 'dispersivity' ? name : 'dispersivity of heat'} changes with the flow: it holds at the speed and in the direction of the cell's.`,
  )
}

function noteLayers(changes: Changes): void {
  if (changes.values.has('ore.permeability')) changes.set('ore.hydraulicConductivity', undefined)
  if (changes.given('layers'))
    changes.dropped.push('Any effect on layers of the heap that give their own values.')
}

const heap: Target = {
  whole(changes) {
    setSingle(changes, 'permeability', 'ore.permeability', ALL, UP)
    changes.copy('porosity', 'ore.porosity', 'share')
    if (changes.given('heat')) setSingle(changes, 'conductivity', 'heat.conductivity', ALL, UP)
    if (changes.given('species')) {
      setDispersivities(changes, 'dispersivity', (along, across) => {
        changes.set('ore.dispersivity', along)
        changes.set('ore.transverseDispersivity', across)
      })
    }
    noteLayers(changes)
  },
  blocks(changes, grid, file) {
    if (grid.size[2] === undefined)
      throw new ValueError(
        'The blocks lie in a level plane, and a heap stands upright.',
        'Coarsen a vertical plane or a box.',
      )
    changes.set('ore.permeability', array(file, 'PERMZ'))
    if (grid.porosity) changes.set('ore.porosity', array(file, 'PORO'))
    changes.dropped.push(
      'The level permeability of the blocks: a heap takes one value in each cell, and has the vertical one.',
    )
    noteLayers(changes)
  },
}

const reservoir: Target = {
  whole(changes) {
    const tensor = changes.principal('permeability')
    const [x, y, z] = ALL.map(
      (axis) => tensor && changes.single('permeability', tensor, 'permeability', [axis]),
    )
    if (tensor) changes.set('rock.permeability', { x, y, z })
    changes.copy('porosity', 'rock.porosity', 'share')
    if (changes.given('model') === 'thermal') setSingle(changes, 'conductivity', 'rock.conductivity', ALL)
  },
  blocks(changes, { counts, size, permeability, porosity }, file) {
    const [cells, spans] = [changes.given('grid.cells'), changes.given('grid.size')]
    if (!Array.isArray(spans))
      throw new ValueError(
        'The blocks make a box, and the grid of the case is none.',
        'Give the case a grid with cells and a size.',
      )
    if (permeability.includes(undefined))
      throw new ValueError(
        'The blocks have no permeability at right angles to their plane.',
        "Add zz to the cell's permeability.",
      )
    if (String(cells) !== String(counts)) {
      changes.set('grid.cells', counts)
      changes.dropped.push(
        'The places of wells and probes: they keep their indices, so check them on the new grid.',
      )
    }
    changes.set(
      'grid.size',
      size.map((length, axis) =>
        length === undefined ? (spans[axis] as unknown) : written(length, 'length'),
      ),
    )
    changes.set('rock.permeability', { file, unit: 'mD' })
    if (porosity) changes.set('rock.porosity', array(file, 'PORO'))
  },
}

/** The level axes of a transport case, and whether it has an upright one. */
function axesOf(changes: Changes): { level: number[]; isUpright: boolean } {
  const [shape, plane] = [changes.given('geometry.shape'), changes.given('geometry.plane')]
  return {
    level: plane === 'vertical' ? [0] : [0, 1],
    isUpright: plane === 'vertical' || shape === 'box' || shape === 'radial',
  }
}

const transport: Target = {
  whole(changes) {
    const { level, isUpright } = axesOf(changes)
    const axes = isUpright ? [...level, 2] : level
    const tensor = changes.principal('permeability')
    if (tensor) {
      changes.set('rock.permeability', changes.single('permeability', tensor, 'permeability', level))
      if (isUpright || changes.given('rock.verticalPermeability'))
        changes.set('rock.verticalPermeability', changes.single('permeability', tensor, 'permeability', UP))
      else if (changes.given('geometry.shape') === 'mesh')
        changes.dropped.push('The vertical permeability: add rock.verticalPermeability if the mesh is solid.')
    }
    changes.copy('porosity', 'rock.porosity', 'share')
    const species = changes.given('species')
    const names = isMapping(species) ? Object.keys(species) : []
    if (names.length > 0)
      setDispersivities(changes, 'dispersivity', (longitudinal, transverse) =>
        changes.set('rock.dispersivity', { longitudinal, transverse }),
      )
    // The cell knows one solute, so among several there is no telling which it is.
    if (names.length === 1) {
      setSingle(changes, 'diffusivity', `species.${names[0]}.diffusion`, axes)
      changes.copy('retardation', `species.${names[0]}.retardation`, 'number')
    }
    if (!changes.given('heat')) return
    setSingle(changes, 'conductivity', 'heat.conductivity', axes)
    changes.copy('heatCapacity', 'heat.capacity', 'volumetricHeat')
    setDispersivities(changes, 'heatDispersivity', (longitudinal, transverse) =>
      changes.set('heat.dispersivity', { longitudinal, transverse }),
    )
  },
  blocks(changes, grid, file) {
    const { level, isUpright } = axesOf(changes)
    const isMissing = (axis: number) => !grid.permeability[axis]
    if ([...level, ...(isUpright ? UP : [])].some(isMissing))
      throw new ValueError(
        'The blocks lack a permeability along an axis of the case.',
        "Add zz to the cell's permeability, or change its plane.",
      )
    changes.set('rock.permeability', array(file, level.length > 1 ? 'PERMH' : 'PERMX'))
    if (isUpright) changes.set('rock.verticalPermeability', array(file, 'PERMZ'))
    if (grid.porosity) changes.set('rock.porosity', array(file, 'PORO'))
    if (level.length > 1)
      changes.dropped.push(
        "The difference between the blocks' permeabilities along x and y: the case takes one level value, and has their geometric mean.",
      )
  },
}

export const TARGETS: ReadonlyMap<string, Target> = new Map(
  Object.entries({ heap, thermal: reservoir, flow: reservoir, transport }),
)
