import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    // The content security policy allows no font or script from a data: address.
    assetsInlineLimit: 0,
    // The package carries the bundled libraries and fonts, and so owes their notices.
    license: { fileName: 'licences.md' },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: ['index.html', 'explorer/index.html'].map((page) => `${import.meta.dirname}/${page}`),
      // The libraries mark their modules for server rendering, of which there is none.
      checks: { moduleLevelDirective: false, pluginTimings: false },
    },
  },
});
