import { computed, ref, watch } from 'vue'
import type { Path } from '../../../core/models/schema/input-error.ts'
import { useEditing } from '../editing.ts'
import { nameOf } from './shapes.ts'

/** A box for one value of the case. It shows what is typed until it is left, and then what the case holds. */
export function useTyping(props: { readonly path: Path; readonly isEntry?: boolean }) {
  const editing = useEditing()
  const typed = ref<string>()
  const release = () => (typed.value = undefined)
  watch(editing.draft.jumps, release)
  return {
    typed,
    stored: computed(() => {
      const value = editing.at(props.path) ?? ''
      return typeof value === 'string' ? value : JSON.stringify(value)
    }),
    attributes: computed(() => ({
      'aria-label': nameOf(props.path),
      'aria-invalid': editing.problemsUnder(props.path).length > 0,
      autocomplete: 'off',
      spellcheck: false,
      onBlur: release,
    })),
    /** `read` turns the typed text into the value for the case. */
    enter: (event: Event, read: (text: string) => string | number): void => {
      const text = (event.target as HTMLInputElement).value
      const empty = props.isEntry ? '' : undefined
      editing.type(props.path, text.trim() === '' ? empty : read(text))
      typed.value = text
    },
  }
}
