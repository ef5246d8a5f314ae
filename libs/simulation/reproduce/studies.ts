import { barbier2020 } from './barbier-2020.js';
import { bertsimas2005 } from './bertsimas-2005.js';
import { bumpensanti2020 } from './bumpensanti-2020.js';
import { cardonha2024 } from './cardonha-2024.js';
import { clausen2010 } from './clausen-2010.js';
import { distancing2025 } from './distancing-2025.js';
import { jasin2012 } from './jasin-2012.js';
import { knapsack2025 } from './knapsack-2025.js';
import { kunnumkal2019Affine } from './kunnumkal-2019-affine.js';
import { kunnumkal2019Lagrangian } from './kunnumkal-2019-lagrangian.js';
import { meissner2012 } from './meissner-2012.js';
import { mirandaBront2009 } from './miranda-bront-2009.js';
import { nadarajah2016 } from './nadarajah-2016.js';
import { perakis2010 } from './perakis-2010.js';
import { punUpsell } from './pun-upsell.js';
import { strauss2012 } from './strauss-2012.js';
import type { Study } from './study.js';
import { topaloglu2009 } from './topaloglu-2009.js';
import { vanHentenryck2009 } from './van-hentenryck-2009.js';
import { vanRyzin2008 } from './van-ryzin-2008.js';
import { zhu2020 } from './zhu-2020.js';

/** In the order of the bibliography. */
export const studies: readonly Study[] = [
  bumpensanti2020,
  jasin2012,
  zhu2020,
  cardonha2024,
  knapsack2025,
  distancing2025,
  clausen2010,
  vanHentenryck2009,
  nadarajah2016,
  topaloglu2009,
  kunnumkal2019Lagrangian,
  kunnumkal2019Affine,
  strauss2012,
  mirandaBront2009,
  barbier2020,
  meissner2012,
  vanRyzin2008,
  bertsimas2005,
  punUpsell,
  perakis2010,
];
