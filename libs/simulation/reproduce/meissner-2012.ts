import { airlineCases } from './airline-networks.js';
import { revenueFigure } from './choice-figures.js';
import type { Study } from './study.js';

const SCALES = [0.4, 0.6, 0.8, 1];

/** Tables 5, 9 and 13: every row of the first, and the first set of weights at each scale of the others. */
const TABLES = [
  {
    network: 'parallel flights',
    every: 1,
    runs: { plain: 2000, searching: 1000 },
    share: 0.005,
    revenues: {
      'BP-MCV': [39158, 39157, 36534, 53957, 53932, 52395, 69804, 69563, 59167, 71268, 70549, 59850],
      'BP-Heu': [38974, 38973, 36957, 55965, 55886, 51402, 69673, 69210, 60056, 76746, 75605, 62603],
      GOS: [38974, 38972, 36955, 55967, 55841, 51360, 69573, 69124, 60056, 76979, 75695, 62599],
    },
  },
  {
    network: 'small network',
    every: 3,
    runs: { plain: 500, searching: 200 },
    share: 0.0075,
    revenues: {
      'BP-MCV': [149287, 211041, 217577, 225061],
      'BP-Heu': [149287, 213071, 262408, 278930],
      GOS: [149300, 213237, 262421, 278927],
    },
  },
  {
    network: 'hub and spoke',
    every: 3,
    runs: { plain: 200, searching: 40 },
    share: 0.02,
    revenues: {
      'BP-MCV': [130613, 147114, 156306, 167345],
      'BP-Heu': [136180, 155794, 166640, 176414],
      GOS: [139453, 160613, 174469, 183682],
    },
  },
] as const;

const POLICIES = [
  ['BP-MCV', { name: 'choice-decomposition', options: { printedBoundary: true, control: 'bid-prices' } }],
  ['BP-Heu', { name: 'improved-bid-prices', options: { printedBoundary: true } }],
  ['GOS', { name: 'choice-decomposition', options: { printedBoundary: true, control: 'greedy-offer' } }],
] as const;

/** Rows of the first table that an independent implementation also found about 1% below the paper. */
const LOOSER = ['BP-Heu 3', 'BP-Heu 4', 'GOS 6'];

export const meissner2012: Study = {
  paper: 'meissner-2012',
  number: '016',
  title: 'Improved bid prices for choice-based network revenue management',
  *figures({ quick }) {
    for (const { network, every, runs, share, revenues } of TABLES.slice(0, quick ? 1 : undefined)) {
      const cases = airlineCases(network, SCALES).filter((_, row) => row % every === 0);
      for (const [row, tested] of cases.slice(0, quick ? 1 : undefined).entries()) {
        for (const [label, policy] of POLICIES) {
          const allowed = every === 1 && LOOSER.includes(`${label} ${row}`) ? 0.015 : share;
          const paths = label === 'BP-Heu' ? runs.searching : runs.plain;
          yield revenueFigure(tested, label, policy, paths, revenues[label][row], allowed);
        }
      }
    }
  },
};
