import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { problemFileSchema } from './problem-schema.js';
import { parseProblem } from './read-problem.js';

const example = (name) => JSON.parse(readFileSync(new URL(`../../../examples/${name}.json`, import.meta.url), 'utf8'));

describe('a JSON problem', () => {
  it('turns names into indexes, and expected requests into rates', () => {
    const { products, demand } = parseProblem(`\uFEFF${JSON.stringify(example('two-legs'))}`);
    expect(products[4].uses).toEqual([0, 1].map((resource) => ({ resource, units: 3 })));
    expect(demand.phases[1]).toEqual({ end: 28, rates: [0.5, 0.375, 0.5, 0.5, 0.1] });
  });

  it('lays a connection over the places of two trains', () => {
    const { products, resources } = parseProblem(JSON.stringify(example('connecting-trains')));
    expect(products[4].needs).toEqual([
      { inventory: 0, pool: 0, from: 0, to: 2, size: 2 },
      { inventory: 1, pool: 1, from: 0, to: 1, size: 2 },
    ]);
    expect(products[4].uses.map(({ resource }) => resources[resource].capacity)).toEqual([24, 24, 40]);
  });

  it.each([
    ['two-legs', (p) => (p.resources[1].capacity = -1), /^resources\[1].capacity: /],
    ['two-legs', (p) => (p.resources[1].name = 'Avon-Brook'), 'resources[1]: "Avon-Brook" is listed twice'],
    ['two-legs', (p) => (p.products[0].fare = '12'), /^products\[0].fare: /],
    ['two-legs', (p) => (p.products[0].prise = 12), /^products\[0]: .*"prise"/],
    ['two-legs', (p) => (p.products[2].uses[1] = '__proto__'), 'products[2].uses[1]: there is no "__proto__"'],
    ['two-legs', (p) => (p.products[2].uses[1] = 'Avon-Brook'), 'products[2].uses[1]: "Avon-Brook" is listed twice'],
    ['two-legs', (p) => p.products[1].demand.pop(), 'products[1].demand: must have 3 numbers'],
    ['two-legs', (p) => (p.phases[2] = 28), 'phases[2]: must come after 28'],
    ['two-legs', (p) => (p.arrivals = 'periods'), 'phases[0]: expects 37 requests in 20 periods'],
    ['two-legs', (p) => delete p.resources, 'give either "resources" or "inventories"'],
    ['connecting-trains', (p) => (p.products[1].trips[0].to = 'Avon'), 'trips[0].to: must come after "Brook"'],
    ['connecting-trains', (p) => (p.products[3].trips[0].pool = 'third'), 'trips[0].pool: there is no "third"'],
    ['connecting-trains', (p) => (p.inventories[1].sections[0].spacing = 1), 'spacing: needs SEAT_AT_BOOKING'],
  ])('names the field at fault in %s (%#)', (name, spoil, message) => {
    const file = example(name);
    spoil(file);
    expect(() => parseProblem(JSON.stringify(file))).toThrow(message);
  });

  it('names the line of a syntax error', () => {
    expect(() => parseProblem('{\n"phases": [1]\n"products": []}')).toThrow('line 3: this is not valid JSON: comma');
    expect(() => parseProblem('['.repeat(100_000))).toThrow('not valid JSON');
  });

  it('has its schema published (refresh it with vitest --update)', async () => {
    const schema = JSON.stringify(z.toJSONSchema(problemFileSchema, { io: 'input' }), undefined, 2);
    await expect(`${schema}\n`).toMatchFileSnapshot('../../../docs/problem.schema.json');
  });
});

describe("Topaloglu's format", () => {
  const lines = [
    '# periods',
    '2',
    '',
    '2',
    '1 0 3',
    '0 2 4',
    '2',
    '1 0 0 24.0',
    '1 2 1 96.0',
    '0\t[ 1 0 0 ]\t0.5\t[ 1 2 1 ]\t5.0E-1',
    '1\t[ 1 2  1 ]\t0.25\t[ 1 0 0 ]\t0.0',
  ];

  it('routes a trip between spokes through the hub', () => {
    const { products, demand } = parseProblem(lines.join('\r\n'));
    expect(products.map(({ uses }) => uses.map(({ resource }) => resource))).toEqual([[0], [0, 1]]);
    expect(demand.phases.map(({ rates }) => rates)).toEqual([
      [0.5, 0.5],
      [0, 0.25],
    ]);
  });

  it.each([
    [2, 'many', 'line 2: the number of periods must be a number'],
    [2, '1', 'line 11: the file goes on'],
    [2, '3', 'line 11: the file ends before period 2'],
    [2, '99999999999', 'line 2: there can be at most 10,000 periods'],
    [5, '1 0 -3', 'line 5: the capacity must be a number from 0'],
    [5, '1 0', 'line 5: expected the origin, destination, capacity'],
    [9, '2 1 1 96.0', 'line 9: the itinerary needs a flight 2-0'],
    [10, '0 [ 1 0 0 ] 0.6 [ 1 2 1 ] 0.5', 'line 10: the probabilities add up to 1.1'],
    [10, '0 [ 1 0 0 ] 0.6 [ 1 2 1 ]', 'line 10: the probability must be a number'],
    [10, '0 [ 1 0 0 ] 0.6 [ 9 9 9 ] 0', 'line 10: there is no itinerary [ 9 9 9 ]'],
    [11, '1 [ 1 0 0 ] 0.6', 'line 11: expected 2 probabilities, not 1'],
  ])('names the line at fault when line %d is "%s"', (line, text, message) => {
    expect(() => parseProblem(lines.with(line - 1, text).join('\n'))).toThrow(message);
  });
});
