import { cardonha2024 } from './cardonha-2024.js';
import { clausen2010 } from './clausen-2010.js';
import type { Study } from './study.js';
import { zhu2020 } from './zhu-2020.js';

/** In the order of the bibliography. */
export const studies: readonly Study[] = [zhu2020, cardonha2024, clausen2010];
