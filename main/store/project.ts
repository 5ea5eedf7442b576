import { ValueError } from '../../core/formula/value-error.ts'
import type { RunRecord } from '../formats/run-record.ts'
import { Cases } from './cases.ts'
import { Frames } from './frames.ts'
import { ProjectFile, type Access } from './project-file.ts'
import { Recorder } from './recorder.ts'
import { Runs } from './runs.ts'

export class Project {
  readonly file: ProjectFile
  readonly cases: Cases
  readonly runs: Runs
  readonly frames: Frames
  readonly recorder: Recorder

  constructor(path: string, access: Access) {
    this.file = new ProjectFile(path, access)
    this.cases = new Cases(this.file)
    this.frames = new Frames(this.file)
    this.recorder = new Recorder(this.file)
    this.runs = new Runs(this.file, this.recorder)
    try {
      this.recorder.settleAbandoned()
    } catch (error) {
      // A project on a full disk must still open. Its abandoned runs read as interrupted all the same.
      if (!(error instanceof ValueError)) throw error
    }
  }

  /** A run as exports read it. */
  record(id: string): RunRecord {
    return this.file.read(() => {
      const { name, notes, productVersion, startedAt, status, outcome } = this.runs.state(id)
      const { caseText, files, layout, warnings } = this.runs.input(id)
      const rows = this.frames.rows(id)
      if (status === 'queued' || rows.length === 0)
        throw new ValueError(`"${name}" has no results.`, 'Export a run that has saved at least one time.')
      return {
        ...{ name, notes, productVersion, startedAt, status, outcome, caseText, layout, warnings, rows },
        fileNames: files.map((file) => file.name),
        field: (frame, field) => this.frames.field(id, frame, field),
      }
    })
  }

  close(): void {
    this.recorder.close()
    this.file.database.close()
  }
}
