import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'

export default defineConfig({
  root: 'renderer',
  // Relative, because the browser front serves the page under its token.
  base: './',
  plugins: [vue()],
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsDir: '',
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // kB. The page loads from this machine, so size costs little.
    chunkSizeWarningLimit: 2000,
  },
})
