import type { Method } from '../method.js';
import { cdlp } from './cdlp.js';
import { choiceAffine } from './choice-affine.js';
import { choiceDecomposition } from './choice-decomposition.js';
import { improvedBidPrices } from './improved-bid-prices.js';
import { pac } from './pac.js';
import { productClosing } from './product-closing.js';
import { sblp } from './sblp.js';
import { sdcp, sdcpPlus } from './sdcp.js';
import { productLagrangian, strongLagrangian } from './strong-lagrangian.js';
import { weakAffine } from './weak-affine.js';

export const choiceMethods: readonly Method[] = [
  choiceDecomposition,
  cdlp,
  productClosing,
  improvedBidPrices,
  pac,
  sdcp,
  sdcpPlus,
  sblp,
  weakAffine,
  choiceAffine,
  strongLagrangian,
  productLagrangian,
];
