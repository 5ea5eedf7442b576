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

/** Whether any of an element is scrolled into view. */
export function useIsInView(element: Readonly<Ref<HTMLElement | null>>): Readonly<Ref<boolean>> {
  const isInView = shallowRef(false)
  watch(element, (shown, _, onCleanup) => {
    if (!shown) return
    const observer = new IntersectionObserver(
      (entries) => (isInView.value = entries[entries.length - 1].isIntersecting),
    )
    observer.observe(shown)
    onCleanup(() => observer.disconnect())
  })
  return isInView
}
