import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '#libs/common/input-error';

/** How many times longer than in `npm test` each run is. */
const EFFORT = Number(process.env.BERTH_FUZZ_EFFORT ?? 1);
const SEED = Number(process.env.BERTH_FUZZ_SEED ?? 1);
export const TIME_LIMIT = 120_000 * EFFORT;

const NUMBERS = [
  '0',
  '-0',
  '-1',
  '1',
  '0.5',
  '1e-320',
  '1e9',
  '1e21',
  '1e999',
  '2147483648',
  '9007199254740993',
  '0x10',
];
const WORDS = ['', ' ', 'nan', 'Infinity', 'null', 'NULL', '__proto__', 'constructor', 'toString', 'x'.repeat(1001)];
const MARKS = Array.from('"\',;|\t\n\r[]{}<>&#*-:./\\\0\ufeff\ufffd\ud800\u200b\u00a0€٣１😀');
const TIMES = ['00000000', '99991231', '19000101', '0000-01-01', '9999-12-31', '2030-02-30', '999:59:59', '0:00'];
export const awkwardText = fc.constantFrom(...NUMBERS, ...WORDS, ...MARKS, ...TIMES);

const index = fc.noBias(fc.nat(1e6));
const edits = <Edit>(edit: fc.Arbitrary<Edit>) => fc.array(edit, { minLength: 1, maxLength: 3 });

/** The text with a few of its words or marks replaced, added to or swapped, or its lines lost, doubled or cut. */
export function mutatedText(sample: string) {
  const how = fc.constantFrom('replace', 'replace', 'insert', 'borrow', 'borrow', 'lose', 'double', 'cut');
  return edits(fc.tuple(how, index, index, awkwardText)).map((list) =>
    list.reduce((text, [kind, here, there, awkward]) => {
      const pieces = text.match(kind === 'lose' || kind === 'double' ? /[^\n]*\n?/g : /[\w.:]+|[^]/g) ?? [''];
      const [at, other] = [here % pieces.length, pieces[there % pieces.length]];
      if (kind === 'cut') return pieces.slice(0, at).join('');
      const own = pieces[at];
      const changed = { replace: awkward, insert: own + awkward, borrow: other, lose: '', double: own + own };
      return pieces.with(at, changed[kind]).join('');
    }, sample),
  );
}

/** Still JSON, with a few values at any depth replaced, lost, doubled or renamed. */
export function mutatedJson(sample: unknown) {
  const value = fc.oneof(awkwardText, fc.constantFrom(...NUMBERS.map(Number), null, true, [], {}, [[]]));
  const how = fc.constantFrom('replace', 'replace', 'borrow', 'lose', 'double');
  const slotsOf = (node) =>
    node instanceof Object ? Object.keys(node).flatMap((key) => [[node, key], ...slotsOf(node[key])]) : [];
  return edits(fc.tuple(how, index, index, value)).map((list) => {
    const root = { json: structuredClone(sample) };
    for (const [kind, here, there, awkward] of list) {
      const slots = slotsOf(root);
      const [[node, key], [lender, lent]] = [slots[here % slots.length], slots[there % slots.length]];
      if (kind === 'replace' || node === root) node[key] = structuredClone(awkward);
      else if (kind === 'borrow') node[key] = structuredClone(lender[lent]);
      else if (Array.isArray(node)) node.splice(Number(key), 1, ...Array(kind === 'lose' ? 0 : 2).fill(node[key]));
      else if (kind === 'lose') delete node[key];
      else
        Object.defineProperty(node, JSON.stringify(awkward).replaceAll('"', ''), {
          value: node[key],
          enumerable: true,
          writable: true,
          configurable: true,
        });
    }
    return JSON.stringify(root.json);
  });
}

/** One of the files is mutated. */
export function mutatedFiles(files: Record<string, string>) {
  return fc
    .constantFrom(...Object.keys(files))
    .chain((name) => mutatedText(files[name]).map((text) => ({ ...files, [name]: text })));
}

export function mutatedBytes(sample: Buffer) {
  return edits(fc.tuple(index, fc.integer({ min: -20, max: 255 }))).map((list) =>
    list.reduce((bytes, [here, byte]) => {
      const at = here % (bytes.length || 1);
      return byte < 0 ? bytes.subarray(0, at) : bytes.fill(byte, at, Math.min(at + 1, bytes.length));
    }, Buffer.from(sample)),
  );
}

/** `read` must succeed, or throw an `InputError` that a person could act on. Returns how often it did each. */
export async function fuzz<Input>(inputs: fc.Arbitrary<Input>, runs: number, read: (input: Input) => unknown) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.reason).not.toMatch(/NaN|\[object |"undefined"/);
      expect(error.message.length).toBeLessThan(5000);
      outcomes.refused++;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: runs * EFFORT, includeErrorInReport: true });
  return outcomes;
}

/** Mutations that are all refused at the door, or all harmless, would try very little of a parser. */
export const BOTH_OUTCOMES = {
  read: expect.toSatisfy((count) => count > 0),
  refused: expect.toSatisfy((count) => count > 0),
};

/** No part of what was read is NaN, infinite or negative. */
export function expectSoundNumbers(value: unknown) {
  const unsound = [];
  JSON.stringify(value, (key, part) => {
    if (typeof part === 'number' && !(part >= 0 && part < Infinity)) unsound.push([key, part]);
    return part;
  });
  expect(unsound).toEqual([]);
}
