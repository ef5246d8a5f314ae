/** Union-find over the integers below `size`. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = Int32Array.from({ length: size }, (_, item) => item);
  }

  /** The same number for all items of one set. */
  find(item: number): number {
    let root = item;
    while (this.parents[root] !== root) root = this.parents[root] = this.parents[this.parents[root]];
    return root;
  }

  /** False if they were in one set already. */
  join(a: number, b: number): boolean {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    this.parents[rootA] = rootB;
    return rootA !== rootB;
  }
}
