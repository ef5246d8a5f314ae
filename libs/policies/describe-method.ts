import { z } from 'zod';
import type { Method, MethodChoice } from './method.js';

/** A method as plain data, for the command line, the API and the console's forms. */
export interface MethodDescription extends Pick<
  Method,
  'name' | 'title' | 'summary' | 'source' | 'purpose' | 'appliesTo'
> {
  /** Staff may choose it for live sales. */
  readonly live: boolean;
  /** It runs in simulation and what-if. */
  readonly simulates: boolean;
  /** It gives a bound or an analysis. */
  readonly solves: boolean;
  readonly options: readonly OptionDescription[];
}

interface OptionDescription {
  readonly name: string;
  readonly description: string;
  /** As in JSON Schema. */
  readonly type: string;
  readonly default: unknown;
  readonly choices?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
}

export function describeMethod(method: Method): MethodDescription {
  const { name, title, summary, source, purpose, appliesTo, policy } = method;
  const uses = { live: !!policy && !policy.benchmarkOnly, simulates: !!policy, solves: !!method.solve };
  return { name, title, summary, source, purpose, appliesTo, ...uses, options: describeOptions(method.options) };
}

function describeOptions(options: z.ZodType): OptionDescription[] {
  return Object.entries(z.toJSONSchema(options, { io: 'input' }).properties ?? {}).map(([name, property]) => {
    const field = typeof property === 'boolean' ? {} : property;
    const { description = '', minimum, maximum } = field;
    return {
      name,
      description,
      type: String(field.type),
      default: field.default,
      choices: field.enum,
      minimum,
      maximum,
    };
  });
}

/** As it is written on the command line, such as `dlp:solves=20`. */
export function labelOf({ name, options }: MethodChoice): string {
  const settings = Object.entries(options ?? {}).map(([option, value]) => `${option}=${String(value)}`);
  return settings.length > 0 ? `${name}:${settings.join()}` : name;
}
