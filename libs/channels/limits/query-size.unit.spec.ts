import { buildSchema, parse } from 'graphql';
import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { sizesOf } from './query-size.js';

const schema = buildSchema(`
  type Query { train: Train, trains(first: Int = 50): Page }
  type Page { nodes: [Train!]! }
  type Train { code: String, next: Train, stops: [Stop!]! }
  type Stop { name: String }`);
const size = (query, variables = {}) => sizesOf(schema, parse(query), (name) => variables[name])[0];

it.each([
  ['{ train { code next { code } } }', {}, { fields: 1, depth: 3, aliases: 0, cost: 2 }],
  ['{ a: train { stops { b: name } } ... { train { code } } }', {}, { fields: 2, depth: 3, aliases: 2, cost: 12 }],
  ['{ trains { nodes { code } } }', {}, { cost: 51 }],
  ['query ($n: Int = 3) { trains(first: $n) { nodes { stops { name } } } }', {}, { cost: 34 }],
  ['query ($n: Int = 3) { trains(first: $n) { nodes { stops { name } } } }', { n: 500 }, { cost: 5501 }],
  ['query ($n: Int = 3) { trains(first: $n) { nodes { code } } }', { n: null }, { cost: 51 }],
  ['{ trains(first: -9) { ...F } } fragment F on Page { nodes { code } }', {}, { depth: 3, cost: 2 }],
])('measures %s', (query, variables, expected) => {
  expect(size(query, variables)).toMatchObject(expected);
});

it('counts what nested fragments stand for without spreading them', () => {
  const doubling = range(0, 40).map((at) => `fragment F${at} on Train { ...F${at + 1} ...F${at + 1} }`);
  expect(size(`{ train { ...F0 } } ${doubling.join(' ')} fragment F40 on Train { a: code }`).aliases).toBe(2 ** 40);
});
