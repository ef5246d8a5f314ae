/** For each type of event, the steps from its first shape to today's: the first takes version 1 to 2, and so on. */
export type Upcasters = Readonly<Partial<Record<string, readonly ((data: never) => object)[]>>>;

/** Stored events are never rewritten. A change that old ones do not fit adds a step here. */
export const UPCASTERS: Upcasters = {};

export function currentVersion(upcasters: Upcasters, type: string): number {
  return 1 + (upcasters[type]?.length ?? 0);
}

export function upcast(upcasters: Upcasters, type: string, version: number, data: object): object {
  if (version > currentVersion(upcasters, type)) {
    throw new Error(`The log holds ${type} version ${version}, which only a later release can read`);
  }
  return upcasters[type]?.slice(version - 1).reduce((earlier, step) => step(earlier as never), data) ?? data;
}
