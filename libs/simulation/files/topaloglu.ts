import { range, sum } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Phase, Problem, Product, Resource } from '#libs/policies/problem';
import { checkSize, MOST } from './problem-limits.js';

const HUB = 0;

/** Reads a hub-and-spoke instance in the text format of Topaloglu 2009. */
export function parseTopaloglu(text: string): Problem {
  const lines = new Lines(text);
  const periods = lines.count('periods', MOST.phases);
  const legs = new Map<string, number>();
  const resources = range(0, lines.count('flights', MOST.resources)).map(() => readFlight(lines, legs));
  const itineraries = new Map<string, number>();
  const products = range(0, lines.count('itineraries', MOST.products)).map(() =>
    readItinerary(lines, legs, itineraries),
  );
  checkSize(periods * products.length, MOST.rates, '', 'periods times itineraries');
  const phases = range(0, periods).map((period) => readPeriod(lines, period, itineraries));
  lines.end(`the file goes on after its ${periods} periods`);
  return { resources, products, demand: { arrivals: 'periods', phases } };
}

function readFlight(lines: Lines, legs: Map<string, number>): Resource {
  const [from, to, capacity] = lines.numbers(['origin', 'destination', 'capacity']);
  const name = `${from}-${to}`;
  if (!Number.isSafeInteger(capacity)) lines.fail(`the capacity must be a whole number, not ${capacity}`);
  if (legs.has(name)) lines.fail(`the flight from ${from} to ${to} is listed twice`);
  legs.set(name, legs.size);
  return { name, capacity };
}

function readItinerary(lines: Lines, legs: ReadonlyMap<string, number>, itineraries: Map<string, number>): Product {
  const [from, to, fareClass, fare] = lines.numbers(['origin', 'destination', 'class', 'fare']);
  const key = `${from} ${to} ${fareClass}`;
  if (itineraries.has(key)) lines.fail(`the itinerary [ ${key} ] is listed twice`);
  itineraries.set(key, itineraries.size);
  const route = from === HUB || to === HUB ? [`${from}-${to}`] : [`${from}-${HUB}`, `${HUB}-${to}`];
  const uses = route.map((leg) => ({
    resource: legs.get(leg) ?? lines.fail(`the itinerary needs a flight ${leg}, which is not listed`),
    units: 1,
  }));
  return { name: `${from}-${to}/${fareClass}`, fare, uses };
}

function readPeriod(lines: Lines, period: number, itineraries: ReadonlyMap<string, number>): Phase {
  const [index, ...cells] = lines.next(`period ${period}`).split('[', itineraries.size + 2);
  if (index.trim() !== String(period)) lines.fail(`expected period ${period}, not "${excerpt(index)}"`);
  const rates = range(0, itineraries.size).fill(-1);
  for (const cell of cells) {
    const close = cell.indexOf(']');
    if (close < 0) lines.fail(`"[${excerpt(cell)}" has no closing bracket`);
    const key = cell.slice(0, close).trim();
    const product =
      itineraries.get(key) ??
      itineraries.get(key.replace(/\s+/g, ' ')) ??
      lines.fail(`there is no itinerary [ ${excerpt(key)} ]`);
    if (rates[product] >= 0) lines.fail(`the itinerary [ ${key} ] has two probabilities`);
    rates[product] = lines.number(cell.slice(close + 1), 'probability');
  }
  // Published files list every itinerary in every period, so a gap means that the file was cut short.
  if (cells.length < rates.length) lines.fail(`expected ${rates.length} probabilities, not ${cells.length}`);
  if (sum(rates) > 1 + 1e-9) lines.fail(`the probabilities add up to ${sum(rates)}, which is more than 1`);
  return { end: period + 1, rates };
}

function excerpt(text: string): string {
  return text.trim().slice(0, 40);
}

/** The lines that are neither blank nor comments, one at a time. Faults name the line last read. */
class Lines {
  /** A line and its end. The text is not split, as it may be nothing but a hundred million ends of lines. */
  private readonly line = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  private readonly text: string;
  private read = 0;

  constructor(text: string) {
    this.text = text.trimEnd();
  }

  next(expected: string): string {
    return this.advance() ?? this.fail(`the file ends before ${expected}`);
  }

  end(reason: string): void {
    if (this.advance() !== undefined) this.fail(reason);
  }

  count(things: string, most: number): number {
    const [count] = this.numbers([`number of ${things}`]);
    checkSize(count, most, `line ${this.read}`, things);
    return Number.isInteger(count) && count > 0 ? count : this.fail(`the number of ${things} must be 1, 2, 3 or so on`);
  }

  numbers(names: readonly string[]): number[] {
    const expected = `the ${names.join(', ')}`;
    const line = this.next(expected);
    const words = line.split(/\s+/, names.length + 1);
    if (words.length !== names.length) this.fail(`expected ${expected}, not "${excerpt(line)}"`);
    return words.map((word, at) => this.number(word, names[at]));
  }

  number(word: string, name: string): number {
    const value = Number(word);
    if (value > 0 ? value < 1e15 : value === 0 && word.trim() !== '') return value;
    return this.fail(`the ${name} must be a number from 0 to 10^15, not "${excerpt(word)}"`);
  }

  fail(reason: string): never {
    throw new InputError(`line ${this.read || 1}`, reason);
  }

  private advance(): string | undefined {
    while (this.line.lastIndex < this.text.length) {
      const line = this.line.exec(this.text)![1].trim();
      this.read++;
      if (line !== '' && !line.startsWith('#')) return line;
    }
    return undefined;
  }
}
