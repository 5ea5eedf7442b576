import type { Launch } from '../solver/protocol.ts'

export const PROJECT_EXTENSION = 'porefront'

/** Each gives nothing if the user backs out. They are the only source of paths that the page can cause to be used. */
export interface Dialogs {
  chooseProject(): Promise<string | undefined>
  chooseFiles(): Promise<string[]>
  chooseDestination(fileName: string): Promise<string | undefined>
}

/** What a front gives the service. */
export interface Host {
  readonly examplesFolder: string
  readonly settingsFile: string
  /** Where projects are made when no dialog asks for a place. */
  readonly projectsFolder: string
  readonly launch: Launch
  readonly dialogs?: Dialogs
}
