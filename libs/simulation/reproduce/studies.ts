import { bumpensanti2020 } from './bumpensanti-2020.js';
import { cardonha2024 } from './cardonha-2024.js';
import { clausen2010 } from './clausen-2010.js';
import { distancing2025 } from './distancing-2025.js';
import { knapsack2025 } from './knapsack-2025.js';
import type { Study } from './study.js';
import { topaloglu2009 } from './topaloglu-2009.js';
import { vanHentenryck2009 } from './van-hentenryck-2009.js';
import { zhu2020 } from './zhu-2020.js';

/** In the order of the bibliography. */
export const studies: readonly Study[] = [
  bumpensanti2020,
  zhu2020,
  cardonha2024,
  knapsack2025,
  distancing2025,
  clausen2010,
  vanHentenryck2009,
  topaloglu2009,
];
