import { Encoder } from 'cbor-x';
import type { Controls } from './decide.js';

// Plain CBOR, with typed arrays as in RFC 8746: any library can read stored controls, now and later.
const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, copyBuffers: true, tagUint8Array: true });

export function encodeControls(controls: Controls): Buffer {
  // The encoder returns a view of a buffer that it goes on using.
  return Buffer.from(cbor.encode(controls));
}

export function decodeControls(bytes: Uint8Array): Controls {
  return cbor.decode(bytes) as Controls;
}
