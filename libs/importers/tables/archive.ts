import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '#libs/common/input-error';
import { inMebibytes, type InputFile, LIMITS } from './input-file.js';

/** Bytes that can be streamed any number of times. */
export interface Content {
  readonly name: string;
  readonly size: number;
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export const isArchive = ({ bytes }: InputFile) => bytes.toString('latin1', 0, 2) === 'PK' && bytes[2] < 8;

/** The files of a zip archive, by path. Nothing is unpacked until it is read, and nothing is written to disk. */
export async function openArchive(file: InputFile): Promise<Map<string, Content>> {
  const contents = new Map<string, Content>();
  try {
    const zip = await yauzl.fromBufferPromise(file.bytes);
    if (zip.entryCount > LIMITS.archiveEntries) {
      throw new InputError(file.name, `holds more than ${LIMITS.archiveEntries} files`);
    }
    for await (const entry of zip.eachEntry()) {
      const { fileName: name, uncompressedSize: size } = entry;
      contents.set(name, { name, size, chunks: () => unpack(file, zip, entry) });
    }
  } catch (error) {
    throw unreadable(file, error);
  }
  return contents;
}

async function* unpack(file: InputFile, zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  // The stated size can be trusted, because yauzl stops a stream that outgrows it.
  if (entry.uncompressedSize > LIMITS.unpackedBytes) {
    throw new InputError(file.name, `${entry.fileName} unpacks to more than ${inMebibytes(LIMITS.unpackedBytes)}`);
  }
  if (entry.isEncrypted()) throw new InputError(file.name, 'is protected by a password; save it without one');
  try {
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
  } catch (error) {
    throw unreadable(file, error);
  }
}

function unreadable(file: InputFile, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(file.name, `is not a zip archive, or is damaged (${(error as Error).message})`);
}
