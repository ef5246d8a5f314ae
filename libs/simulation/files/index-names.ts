import { InputError } from '#libs/common/input-error';

/** Refuses a name that is used twice. Returns a look-up from name to index, which refuses a name that is unknown. */
export function indexNames<T>(items: readonly T[], nameOf: (item: T) => string, list: string) {
  const indexes = new Map<string, number>();
  items.map(nameOf).forEach((name, at) => {
    if (indexes.has(name)) throw new InputError(`${list}[${at}]`, `"${name}" is listed twice`);
    indexes.set(name, at);
  });
  return (name: string, field: string): number => {
    const index = indexes.get(name);
    if (index === undefined) throw new InputError(field, `there is no "${name}" in ${list}`);
    return index;
  };
}
