/**
 * Calls that come while `work` is under way are merged into one more turn of it. So answers cannot
 * overtake each other, and a slow service is not buried. The promise settles when no turn is left.
 */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let turns: Promise<void> | undefined
  let wanted = 0
  async function takeTurns(): Promise<void> {
    try {
      for (let served = -1; served !== wanted;) {
        served = wanted
        // A failure of an outdated turn must not keep the next from being taken.
        await work().catch((error: unknown) => {
          if (served === wanted) throw error
        })
      }
    } finally {
      turns = undefined
    }
  }
  return () => {
    wanted++
    return (turns ??= takeTurns())
  }
}
