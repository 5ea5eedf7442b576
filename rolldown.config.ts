import { defineConfig } from 'rolldown'

// One file starts much sooner than the hundreds of modules that it is made from.
export default defineConfig({
  input: { cli: 'main/cli/main.ts' },
  platform: 'node',
  external: ['better-sqlite3', 'electron'],
  output: { dir: 'dist', format: 'esm' },
})
