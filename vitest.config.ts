import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Only there to end a test that hangs: none is timed, and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait on a browser or a child, so no core need be kept free.
    maxWorkers: '100%',
  },
})
