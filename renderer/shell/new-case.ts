import type { CaseSource } from '../../main/service/api.ts'
import { ask } from '../service/client.ts'
import { chooseFiles } from '../service/files.ts'
import { useNavigation } from './navigation.ts'
import { useWorkspace } from './workspace.ts'

export async function openNewCase(source: CaseSource): Promise<void> {
  useNavigation().go('case', await ask('createCase', source))
}

export async function importCase(): Promise<void> {
  const files = await chooseFiles(useWorkspace().hasDialogs)
  if (files.length > 0) await openNewCase({ files })
}
