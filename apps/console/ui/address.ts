import { useSearchParams } from 'react-router';

/** Filters and choices that live in the address, so that it can be shared. Those at their default are left out of it. */
export function useAddress<Name extends string>(defaults: Record<Name, string>) {
  const [search, setSearch] = useSearchParams();
  const values = { ...defaults };
  for (const name in defaults) values[name] = search.get(name) ?? defaults[name];

  function update(changes: Partial<Record<Name, string | null>>): void {
    // The router's copy lags behind when two changes come close together.
    const next = new URLSearchParams(location.search);
    for (const name in changes) {
      const value = changes[name] ?? defaults[name];
      if (value === defaults[name]) next.delete(name);
      else next.set(name, value);
    }
    setSearch(next, { replace: true });
  }
  return [values, update] as const;
}
