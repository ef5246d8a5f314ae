import { expect, it } from 'vitest';
import { decodeControls, encodeControls } from './codec.js';

it('keeps typed arrays, infinities and gaps, wherever the bytes lie in memory', () => {
  const controls = {
    kind: 'bid-prices',
    prices: Float64Array.of(0.1, Infinity),
    tables: [Float32Array.of(1.5), Uint16Array.of(65535), Int32Array.of(-1), Uint8Array.of(7), undefined],
    limit: -Infinity,
  };
  const unaligned = Buffer.concat([Buffer.of(0), encodeControls(controls)]).subarray(1);
  const decoded = decodeControls(unaligned);
  unaligned.fill(0);
  expect(decoded).toStrictEqual(controls);
});
