/** One number from the literature beside Berth's own. */
export interface Figure {
  readonly name: string;
  readonly expected: number;
  /** `recomputed`: the paper prints no such number, or a wrong one, and the expected value was worked out apart. */
  readonly origin: 'published' | 'recomputed';
  readonly actual: number;
  /** Absolute. */
  readonly tolerance: number;
  /** Two-sided by default. */
  readonly test?: 'at-most' | 'at-least';
  /** Why the figure does not reproduce, where that is known. */
  readonly reason?: string;
}

/** The figures of one paper. Each is computed as it is asked for, so that progress can be shown. */
export interface Study {
  /** The first author and year, such as `topaloglu-2009`. */
  readonly paper: string;
  /** The paper's place in the bibliography, which is also its folder in the data directory, such as `010`. */
  readonly number: string;
  readonly title: string;
  figures(context: StudyContext): Iterable<Figure> | AsyncIterable<Figure>;
}

export interface StudyContext {
  /** Holds benchmark files that are too large to restate. Without it, a study gives the figures that need none. */
  readonly dataDirectory?: string;
  /** Leave out the long simulations. */
  readonly quick: boolean;
}

export function published(name: string, expected: number, actual: number, tolerance = 0): Figure {
  return { name, expected, actual, tolerance, origin: 'published' };
}

export function recomputed(...figure: Parameters<typeof published>): Figure {
  return { ...published(...figure), origin: 'recomputed' };
}
