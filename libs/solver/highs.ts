import highsModule, { type Highs } from 'highs';

// Under NodeNext the package's default export is typed as not callable, though it is.
export const highs = await (highsModule as unknown as () => Promise<Highs>)();
