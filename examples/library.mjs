// node examples/library.mjs
import { fileURLToPath } from 'node:url';
import { decide, plan, readProblem, registerPolicy, simulate, solve } from 'berth';
import dearestFirst from './custom-policy.mjs';

const problem = await readProblem(fileURLToPath(new URL('two-legs.json', import.meta.url)));
console.log(`No policy can expect more than ${solve(problem, 'dlp').bound.toFixed(0)}.`);

registerPolicy(dearestFirst);
const { results } = simulate(problem, ['first-come', 'custom-dearest-first', 'lagrangian'], { runs: 200 });
for (const { policy, meanRevenue } of results) console.log(`${policy} earns ${meanRevenue.toFixed(0)}.`);

// On day 20, with these sales of each product, what is still open?
const state = { time: 20, sold: [10, 9, 4, 1, 1] };
const controls = plan(problem, { name: 'custom-dearest-first', options: { caution: 1 } }, state);
problem.products.forEach(({ name }, product) => {
  console.log(`${name}: ${decide(controls, { product, shopper: 1 }, state).outcome}`);
});
