export default {
  name: 'custom-crashing',
  title: 'Crashing',
  summary: 'Ends the thread that plans it, at once or by filling its memory.',
  options: { greedy: { description: 'Whether to fill the memory', default: 0 } },
  plan(_, { greedy }) {
    if (!greedy) process.exit(1);
    for (const kept = []; ;) kept.push(Array(100_000).fill(0.5));
  },
};
