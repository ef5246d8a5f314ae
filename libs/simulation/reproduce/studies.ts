import type { Study } from './study.js';

/** In the order of the bibliography. */
export const studies: readonly Study[] = [];
