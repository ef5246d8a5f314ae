import { readFile, stat } from 'node:fs/promises';
import { InputError } from '#libs/common/input-error';
import type { Problem } from '#libs/policies/problem';
import { parseTopaloglu } from './topaloglu.js';

const MOST_BYTES = 100e6;

export function parseProblem(text: string): Problem {
  return parseTopaloglu(text);
}

export async function readProblem(path: string): Promise<Problem> {
  let text: string;
  try {
    if ((await stat(path)).size > MOST_BYTES) throw new Error('it is over 100 MB');
    text = await readFile(path, 'utf8');
  } catch (error) {
    throw new InputError(path, `cannot be read: ${(error as Error).message}`);
  }
  return parseProblem(text);
}
