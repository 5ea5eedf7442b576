import { computed, ref, shallowReactive, shallowRef } from 'vue'
import type { Failure, StoredCase } from '../../main/service/api.ts'
import { ask } from '../service/client.ts'
import { asFailure } from '../service/notices.ts'
import { oneAtATime } from '../service/one-at-a-time.ts'

/** ms within which edits of one place are undone together. */
const BURST = 1200
const MAX_UNDO = 200

/** The text of a case as it is edited, with one history for both views. Every change is saved at once. */
function draftOf(stored: StoredCase) {
  const { id } = stored
  const text = ref(stored.text)
  const saved = shallowRef({ text: stored.text, revision: stored.revision })
  const files = shallowRef(stored.files)
  const failure = shallowRef<Failure>()
  const [past, future] = [shallowReactive<string[]>([]), shallowReactive<string[]>([])]
  /** Counts undos and redos, at which a box lets go of what was typed into it. */
  const jumps = ref(0)
  let last = { place: '', at: 0 }

  const save = oneAtATime(async () => {
    const sent = text.value
    try {
      if (sent !== saved.value.text)
        saved.value = {
          text: sent,
          revision: await ask('saveCase', { id, text: sent, revision: saved.value.revision }),
        }
      failure.value = undefined
    } catch (error) {
      failure.value = asFailure(error)
    }
  })

  /** Without a `place`, the change is a step of its own. */
  function change(next: string, place = ''): void {
    if (next === text.value) return
    if (place === '' || place !== last.place || Date.now() - last.at > BURST) past.push(text.value)
    if (past.length > MAX_UNDO) past.shift()
    last = { place, at: Date.now() }
    future.length = 0
    text.value = next
    void save()
  }

  function jump(from: string[], to: string[]): void {
    const next = from.pop()
    if (next === undefined) return
    to.push(text.value)
    text.value = next
    last = { place: '', at: 0 }
    jumps.value++
    void save()
  }

  return {
    ...{ id, text, saved, files, failure, jumps, save, change },
    /** Where the user was, to come back to after a run. */
    view: ref<'Form' | 'YAML'>('Form'),
    section: ref(''),
    isSaved: computed(() => text.value === saved.value.text),
    canUndo: computed(() => past.length > 0),
    canRedo: computed(() => future.length > 0),
    undo: () => jump(past, future),
    redo: () => jump(future, past),
  }
}

export type Draft = ReturnType<typeof draftOf>

/** They outlive their screen, so that leaving it loses neither the history nor what could not be saved. */
const drafts = new Map<string, Draft>()

export async function openDraft(id: string): Promise<Draft> {
  const stored = await ask('readCase', { id })
  const known = drafts.get(id)
  const draft =
    known && (!known.isSaved.value || known.saved.value.revision >= stored.revision) ? known : draftOf(stored)
  draft.files.value = stored.files
  drafts.set(id, draft)
  return draft
}

export const discardDraft = (id: string): boolean => drafts.delete(id)

window.addEventListener('beforeunload', (event) => {
  if ([...drafts.values()].some(({ isSaved }) => !isSaved.value)) event.preventDefault()
})
