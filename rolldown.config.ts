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
    output: {
      dir: 'dist',
      format: 'esm',
      cleanDir: true,
      // The desktop app is packed without what only the command line uses.
      chunkFileNames: ({ moduleIds }) =>
        `${moduleIds.some((id) => /main[/\\](cli|browser)[/\\]/.test(id)) ? 'cli' : 'part'}-[name].js`,
    },
  },
  { input: 'main/desktop/preload.ts', external, output: { file: 'dist/preload.cjs', format: 'cjs' } },
])
