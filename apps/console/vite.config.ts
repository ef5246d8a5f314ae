import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    // The content security policy allows no font or script from a data: address.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    // The libraries mark their modules for server rendering, of which there is none.
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
});
