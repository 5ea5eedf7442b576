import { shallowRef, watch, type Ref } from 'vue'

export interface Size {
  readonly width: number
  readonly height: number
}

/** Of an element, in CSS pixels; zero until it is laid out. */
export function useSize(element: Readonly<Ref<HTMLElement | null>>): Readonly<Ref<Size>> {
  const size = shallowRef<Size>({ width: 0, height: 0 })
  watch(element, (shown, _, onCleanup) => {
    if (!shown) return
    const observer = new ResizeObserver(
      () => (size.value = { width: shown.clientWidth, height: shown.clientHeight }),
    )
    observer.observe(shown)
    onCleanup(() => observer.disconnect())
  })
  return size
}
