import { computed, inject, provide, type InjectionKey } from 'vue'
import { CaseText } from '../../core/case/case-text.ts'
import { UNIT_SYSTEMS } from '../../core/formula/kinds.ts'
import type { Path } from '../../core/models/schema/input-error.ts'
import { valueAt } from '../../core/models/schema/value-at.ts'
import { useWorkspace } from '../shell/workspace.ts'
import { useChecking } from './checking.ts'
import type { Draft } from './draft.ts'
import { withEntryRaised, withKeyRenamed, without, withValue } from './text-edits.ts'

export const startsWith = (path: Path, start: Path): boolean => start.every((key, at) => path[at] === key)

function editingOf(draft: Draft) {
  const workspace = useWorkspace()
  const checking = useChecking(draft)
  const values = computed(() => new CaseText(draft.text.value).values)
  const at = (path: Path) => valueAt(values.value, path)
  const { text, change } = draft
  /** A value that is cleared and typed anew goes back where it stood, beside its comment. */
  let cleared: { place: string; before: string; after: string } | undefined
  return {
    ...{ draft, checking, at },
    /** Absent while the text is not YAML, or names no known model. */
    model: computed(() => workspace.catalogue.models.find(({ name }) => name === at(['model']))),
    units: computed(() =>
      workspace.unitsFor(UNIT_SYSTEMS.find((name) => name === at(['display'])) ?? 'metric'),
    ),
    problemsUnder: (path: Path) =>
      checking.problems.value.filter((problem) => startsWith(problem.path, path)),
    set: (path: Path, value: unknown) => change(withValue(text.value, path, value)),
    /** As `set`, but a burst of it is undone as one. Nothing removes the value. */
    type(path: Path, value: string | number | undefined): void {
      const place = path.join()
      const before = cleared?.place === place && cleared.after === text.value ? cleared.before : text.value
      change(value === undefined ? without(before, path) : withValue(before, path, value), place)
      cleared = value === undefined ? { place, before, after: text.value } : undefined
    },
    remove: (path: Path) => change(without(text.value, path)),
    rename: (path: Path, from: string, to: string) => change(withKeyRenamed(text.value, path, from, to)),
    raise: (path: Path, entry: number) => change(withEntryRaised(text.value, path, entry)),
  }
}

type Editing = ReturnType<typeof editingOf>
const KEY: InjectionKey<Editing> = Symbol('editing')

/** The one document that the form, the YAML view and the preview all read and change. */
export function provideEditing(draft: Draft): Editing {
  const editing = editingOf(draft)
  provide(KEY, editing)
  return editing
}

export const useEditing = (): Editing => inject(KEY) as Editing
