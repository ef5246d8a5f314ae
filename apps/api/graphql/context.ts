import DataLoader from 'dataloader';
import type { Principal } from '#libs/access/roles';

export interface ApiContext {
  readonly principal: Principal;
  /** Checks the credential again, for a subscription that may outlive it. */
  readonly reidentify?: () => Promise<Principal | undefined>;
  loaders?: Map<string, DataLoader<string, unknown>>;
}

/** Fetches one value, together with all the others of that `name` that the request wants in the same tick. */
export function batched<Value>(
  context: ApiContext,
  name: string,
  key: string,
  fetch: (keys: readonly string[]) => Promise<ReadonlyMap<string, Value>>,
): Promise<Value | undefined> {
  context.loaders ??= new Map();
  let loader = context.loaders.get(name);
  if (!loader) {
    const fetchInOrder = async (keys: readonly string[]) => {
      const found = await fetch(keys);
      return keys.map((wanted) => found.get(wanted));
    };
    // Nothing is cached, as a mutation or a subscription's next event may change the answer.
    context.loaders.set(name, (loader = new DataLoader<string, unknown>(fetchInOrder, { cache: false })));
  }
  return loader.load(key) as Promise<Value | undefined>;
}
