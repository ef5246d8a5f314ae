import { readFile, stat } from 'node:fs/promises';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '#libs/common/input-error';
import type { Problem } from '#libs/policies/problem';
import { parseChoiceProblem } from './choice-file.js';
import { parseProblemFile } from './problem-file.js';
import { parseTopaloglu } from './topaloglu.js';

const MOST_BYTES = 100e6;

/** Tells the format from the text itself. */
export function parseProblem(text: string): Problem {
  if (!/^\s*[{[]/.test(text)) return parseTopaloglu(text);
  const json = parseJson(text.replace(/^\uFEFF/, ''));
  return json instanceof Object && 'segments' in json ? parseChoiceProblem(json) : parseProblemFile(json);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxFault(text);
  }
}

/** The built-in parser does not always say where it stopped. */
function syntaxFault(text: string): InputError {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // Brackets nested too deeply overflow its stack.
  }
  if (errors.length === 0) return new InputError('line 1', 'this is not valid JSON');
  const [{ offset, error }] = errors;
  const cause = printParseErrorCode(error)
    .replace(/\B(?=[A-Z])/g, ' ')
    .toLowerCase();
  return new InputError(`line ${text.slice(0, offset).split('\n').length}`, `this is not valid JSON: ${cause}`);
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
