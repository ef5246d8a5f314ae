import { statSync } from 'node:fs';
import { InputError } from '#libs/common/input-error';
import type { Context } from '#libs/policies/method';
import { studies } from './studies.js';
import type { Figure, Study, StudyContext } from './study.js';

export interface CheckedFigure extends Figure, Pick<Study, 'paper' | 'number'> {
  readonly ok: boolean;
}

/** Recomputes the figures of one paper, by number or name, or of every paper. */
export async function reproduce(
  paper: string | undefined,
  context: StudyContext,
  progress?: Context['progress'],
): Promise<CheckedFigure[]> {
  const { dataDirectory } = context;
  if (dataDirectory !== undefined && !statSync(dataDirectory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError('data', `there is no directory "${dataDirectory}"`);
  }
  const chosen = paper === undefined ? studies : findStudies(paper);
  const figures: CheckedFigure[] = [];
  for (const [done, study] of chosen.entries()) {
    for await (const figure of figuresOf(study, context)) {
      figures.push({ paper: study.paper, number: study.number, ...figure, ok: holds(figure) });
      progress?.(done / chosen.length, `${study.paper}: ${figure.name}`);
    }
  }
  return figures;
}

async function* figuresOf(study: Study, context: StudyContext): AsyncIterable<Figure> {
  try {
    yield* study.figures(context);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new InputError('data', `a file for ${study.paper} cannot be read: ${message}`) : error;
  }
}

export function holds({ expected, actual, tolerance, test }: Figure): boolean {
  const lowEnough = test === 'at-least' || actual <= expected + tolerance;
  const highEnough = test === 'at-most' || actual >= expected - tolerance;
  return lowEnough && highEnough;
}

function findStudies(wanted: string): readonly Study[] {
  const found = studies.filter(({ paper, number }) => paper === wanted || number === wanted.padStart(3, '0'));
  if (wanted && found.length > 0) return found;
  const known = studies.map(({ paper, number }) => `${number} (${paper})`).join(', ');
  throw new InputError('paper', `there is no study of "${wanted}"; choose from ${known}`);
}
