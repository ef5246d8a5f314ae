import { exponomial, instance, logit } from './choice-cases.js';

// Instances small enough to solve exactly, on which the affine and Lagrangian bounds all differ.

export const ONE_SEGMENT = instance(
  10,
  { a: 2, b: 2, c: 3 },
  { a: { 'a-H': 100, 'a-L': 55 }, 'a+b': { ab: 140 }, 'b+c': { bc: 120 }, c: { c: 45 } },
  [logit(0.9, 1, { 'a-H': 0.4, 'a-L': 1.1, ab: 0.5, bc: 0.8, c: 1.5 })],
);

const LINE_FARES = {
  AB: { 'AB-H': 60, 'AB-L': 35 },
  BC: { 'BC-H': 70, 'BC-L': 40 },
  'AB+BC': { 'AC-H': 115, 'AC-L': 65 },
};

export const LINE = instance(12, { AB: 3, BC: 2 }, LINE_FARES, [
  logit(0.3, 2, { 'AB-H': 2, 'AB-L': 5 }),
  logit(0.25, 2, { 'BC-H': 1, 'BC-L': 4 }),
  logit(0.35, 3, { 'AC-H': 2, 'AC-L': 6 }),
]);

export const EXPONOMIAL_LINE = instance(12, { AB: 3, BC: 2 }, LINE_FARES, [
  exponomial(0.3, 1, { 'AB-H': 0.8, 'AB-L': 2 }),
  exponomial(0.25, 1, { 'BC-H': 0.5, 'BC-L': 1.5 }),
  exponomial(0.35, 1, { 'AC-H': 1.2, 'AC-L': 2.5 }),
]);

export const TWO_TRAINS = instance(
  10,
  { early: 2, late: 3 },
  { early: { 'early-H': 90, 'early-L': 50 }, late: { 'late-H': 80, 'late-L': 45 } },
  [
    logit(0.3, 2, { 'early-H': 5, 'early-L': 3, 'late-H': 2 }),
    logit(0.5, 3, { 'early-L': 4, 'late-H': 1, 'late-L': 6 }),
  ],
);

const HUB_FARES = {
  in1: { 'in1-L': 20, 'in1-H': 30 },
  in2: { 'in2-L': 24, 'in2-H': 36 },
  out1: { 'out1-L': 22, 'out1-H': 33 },
  out2: { 'out2-L': 18, 'out2-H': 27 },
  'in1+out1': { 'in1-out1-L': 40, 'in1-out1-H': 60 },
  'in1+out2': { 'in1-out2-L': 34, 'in1-out2-H': 51 },
  'in2+out2': { 'in2-out2-L': 38, 'in2-out2-H': 57 },
};

export const DISJOINT_HUB = instance(15, { in1: 2, in2: 2, out1: 2, out2: 2 }, HUB_FARES, [
  logit(0.25, 201.5, { 'in1-L': 104, 'in1-H': 92, 'in2-L': 97, 'in2-H': 110 }),
  logit(0.25, 198, { 'out1-L': 88, 'out1-H': 101, 'out2-L': 112, 'out2-H': 95 }),
  logit(0.4, 301, {
    'in1-out1-L': 99,
    'in1-out1-H': 107,
    'in1-out2-L': 91,
    'in1-out2-H': 103,
    'in2-out2-L': 108,
    'in2-out2-H': 94,
  }),
]);

export const OVERLAPPING_HUB = instance(15, { in1: 2, in2: 2, out1: 2, out2: 2 }, HUB_FARES, [
  logit(0.15, 100.5, { 'in1-L': 104, 'in2-L': 97 }),
  logit(0.1, 201.5, { 'in1-L': 104, 'in1-H': 92, 'in2-L': 97, 'in2-H': 110 }),
  logit(0.15, 100, { 'out1-L': 88, 'out2-L': 112 }),
  logit(0.1, 198, { 'out1-L': 88, 'out1-H': 101, 'out2-L': 112, 'out2-H': 95 }),
  logit(0.25, 149, { 'in1-out1-L': 99, 'in1-out2-L': 91, 'in2-out2-L': 108 }),
  logit(0.15, 301, {
    'in1-out1-L': 99,
    'in1-out1-H': 107,
    'in1-out2-L': 91,
    'in1-out2-H': 103,
    'in2-out2-L': 108,
    'in2-out2-H': 94,
  }),
]);
