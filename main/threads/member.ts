import { workerData } from 'node:worker_threads'
import { serve, type Briefing } from '../../core/kernels/team-member.ts'
import type { CellErrand } from '../../core/schemes/cells/cell-crew.ts'

const task = workerData as Briefing | CellErrand
// A team's members start sooner without the cell solver.
if ('errand' in task) (await import('../../core/schemes/cells/cell-crew.ts')).serveCells(task)
else serve(task)
