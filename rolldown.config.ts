import { defineConfig } from 'rolldown'

const external = ['better-sqlite3', 'bullmq', 'electron', 'ioredis']

// A few files start much sooner than the hundreds of modules that they are made from.
export default defineConfig([
  {
    input: {
      cli: 'main/cli/main.ts',
      worker: 'main/solver/worker.ts',
      member: 'main/threads/member.ts',
      desktop: 'main/desktop/main.ts',
      'member-thread': 'main/members/member-thread.ts',
      'queue-thread': 'main/members/queue-thread.ts',
    },
    platform: 'node',
    external,
    // Without hashes, a build replaces the last one and leaves nothing stale to be shipped.
    output: { dir: 'dist', format: 'esm', chunkFileNames: 'part-[name].js' },
  },
  { input: 'main/desktop/preload.ts', external, output: { file: 'dist/preload.cjs', format: 'cjs' } },
])
