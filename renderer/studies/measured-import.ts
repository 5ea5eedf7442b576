import { computed, onScopeDispose, reactive, shallowRef, watch } from 'vue'
import type { TablePreview } from '../../core/case/tables/preview.ts'
import type { Failure, NamedBytes, Preview } from '../../main/service/api.ts'
import { useEditing } from '../editor/editing.ts'
import { withValue } from '../editor/text-edits.ts'
import { ask } from '../service/client.ts'
import { asFailure } from '../service/notices.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'

/** What a column is taken for, other than the name of the series that it measures. */
export const ROLE = { unused: '', time: ' time' } as const

const given = (values: Record<string, string | undefined>) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value))

/** A file on its way into a case. Each choice is checked as the case would be, so what is shown is what will be read. */
export function useMeasuredImport() {
  const { draft, at } = useEditing()
  const { id } = draft
  const fileName = shallowRef<string>()
  const table = shallowRef<TablePreview>()
  const failure = shallowRef<Failure>()
  const accepted = shallowRef<{ text: string; preview: Preview }>()
  const columns = reactive<{ heading: string; role: string; unit: string }[]>([])
  const conventions = reactive({ decimal: '', dates: '', start: '' })

  const candidate = computed(() => {
    const matched = columns.filter(({ role }) => role !== ROLE.unused && role !== ROLE.time)
    if (matched.length === 0) return undefined
    const units = given(
      Object.fromEntries(
        columns.filter(({ role }) => role !== ROLE.unused).map(({ heading, unit }) => [heading, unit.trim()]),
      ),
    )
    const entry = {
      ...given({
        file: fileName.value,
        sheet: table.value?.sheet,
        time: columns.find(({ role }) => role === ROLE.time)?.heading,
        ...conventions,
      }),
      match: Object.fromEntries(matched.map(({ role, heading }) => [role, heading])),
      ...(Object.keys(units).length > 0 && { units }),
    }
    const earlier = at(['measured'])
    return Array.isArray(earlier)
      ? withValue(draft.text.value, ['measured', earlier.length], entry)
      : withValue(draft.text.value, ['measured'], [entry])
  })
  watch(
    candidate,
    oneAtATime(async () => {
      const text = candidate.value
      if (text === undefined) return
      const { problems, preview } = await ask('checkCase', { id, text })
      failure.value = problems.at(0)
      accepted.value = preview && { text, preview }
    }),
  )

  async function discard(): Promise<void> {
    if (fileName.value !== undefined)
      draft.files.value = await ask('detachFile', { id, fileName: fileName.value })
    fileName.value = table.value = undefined
  }
  onScopeDispose(() => void discard())

  async function readSheet(sheet?: string): Promise<void> {
    try {
      const read = (table.value = await ask('previewTable', { id, fileName: fileName.value ?? '', sheet }))
      columns.splice(
        0,
        Infinity,
        ...read.columns.map(({ heading }) => ({
          heading,
          unit: '',
          role: heading === read.time ? ROLE.time : ROLE.unused,
        })),
      )
      failure.value = undefined
    } catch (error) {
      failure.value = asFailure(error)
    }
  }

  /** A file of the same name that the case already has is not replaced. */
  async function take({ fileName: name, bytes }: NamedBytes): Promise<void> {
    await discard()
    let free = name
    for (let copy = 2; draft.files.value.some((file) => file.name === free); copy++)
      free = name.replace(/(\.\w+)?$/, ` ${copy}$1`)
    draft.files.value = await ask('attachFile', { id, fileName: free, bytes })
    fileName.value = free
    await readSheet()
  }

  /** A role belongs to one column. */
  function assign(column: number, role: string): void {
    for (const [at, one] of columns.entries())
      one.role = at === column ? role : one.role === role ? ROLE.unused : one.role
  }

  const checked = computed(() => (accepted.value?.text === candidate.value ? accepted.value : undefined))
  function keep(): void {
    if (!checked.value) return
    const { text } = checked.value
    fileName.value = undefined
    draft.change(text)
  }

  return { fileName, table, failure, columns, conventions, checked, take, readSheet, assign, keep }
}
