import { InvalidArgumentError } from 'commander';
import type { MethodChoice } from '#libs/policies/registry';

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** A parser for an option that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** A parser for a method with its options, such as `dlp` or `lagrangian:rounds=100,solves=5`. */
export function methodChoice(text: string): MethodChoice {
  const colon = text.indexOf(':');
  if (colon < 0) return { name: text };
  const settings = text.slice(colon + 1).split(/,(?=[^,=]*=)/);
  const options = settings.map((setting) => {
    const [, name, value] = /^(\w+)=(.*)$/.exec(setting) ?? [];
    if (!name) throw new InvalidArgumentError(`Expected an option as name=value, not "${setting}".`);
    return [name, jsonOrText(value)] as const;
  });
  return { name: text.slice(0, colon), options: Object.fromEntries(options) };
}

export function methodChoices(text: string, earlier: readonly MethodChoice[] = []): MethodChoice[] {
  return [...earlier, methodChoice(text)];
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
