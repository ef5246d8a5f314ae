import { readFile, stat } from 'node:fs/promises';
import { type JSONVisitor, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '#libs/common/input-error';
import type { Problem } from '#libs/policies/problem';
import { parseChoiceProblem } from './choice-file.js';
import { parseProblemFile } from './problem-file.js';
import { checkSize, MOST } from './problem-limits.js';
import { parseTopaloglu } from './topaloglu.js';

/** Tells the format from the text itself. */
export function parseProblem(text: string): Problem {
  if (!/^\s*[{[]/.test(text)) return parseTopaloglu(text);
  const json = parseJson(text.replace(/^\uFEFF/, ''));
  return json instanceof Object && 'segments' in json ? parseChoiceProblem(json) : parseProblemFile(json);
}

function parseJson(text: string): unknown {
  // Counted first, because `{},` takes twenty times its length once it is parsed.
  const beforeValue = /[,[{]/g;
  for (let values = 1; beforeValue.test(text); values++) checkSize(values, MOST.values, '', 'values in a problem file');
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxFault(text);
  }
}

/** The built-in parser does not always say where it stopped. */
function syntaxFault(text: string): InputError {
  try {
    const onError: JSONVisitor['onError'] = (code, _offset, _length, line) => {
      const cause = printParseErrorCode(code).replace(/\B(?=[A-Z])/g, ' ');
      throw new InputError(`line ${line + 1}`, `this is not valid JSON: ${cause.toLowerCase()}`);
    };
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    // Otherwise, brackets that are nested too deeply have overflowed its stack.
    if (error instanceof InputError) return error;
  }
  return new InputError('line 1', 'this is not valid JSON');
}

export async function readProblem(path: string): Promise<Problem> {
  let text: string;
  try {
    if ((await stat(path)).size > MOST.bytes) throw new Error('it is over 100 MB');
    text = await readFile(path, 'utf8');
  } catch (error) {
    throw new InputError(path, `cannot be read: ${(error as Error).message}`);
  }
  return parseProblem(text);
}
