/** A set of places as bits, so that "free on every leg" is a handful of word operations. */
export class PlaceSet {
  // A plain array of small integers, because copying a typed array allocates outside the heap and takes far longer.
  private constructor(private readonly words: number[]) {}

  static empty(placeCount: number): PlaceSet {
    return new PlaceSet(new Array<number>((placeCount + 31) >>> 5).fill(0));
  }

  copy(): PlaceSet {
    return new PlaceSet(this.words.slice());
  }

  has(place: number): boolean {
    return (this.words[place >>> 5] & (1 << place)) !== 0;
  }

  add(place: number): void {
    this.words[place >>> 5] |= 1 << place;
  }

  delete(place: number): void {
    this.words[place >>> 5] &= ~(1 << place);
  }

  /** Drops the places from `from` up to, but not including, `to`. */
  deleteRange(from: number, to: number): void {
    for (let place = from; place < to; place = (place | 31) + 1) {
      const beyond = to - (place & ~31) < 32 ? -1 << to : 0;
      this.words[place >>> 5] &= ~(-1 << place) | beyond;
    }
  }

  intersects(other: PlaceSet): boolean {
    for (let word = 0; word < this.words.length; word++) if (this.words[word] & other.words[word]) return true;
    return false;
  }

  /** Drops the places that are not in `other`. */
  keep(other: PlaceSet): this {
    for (let word = 0; word < this.words.length; word++) this.words[word] &= other.words[word];
    return this;
  }

  /** Drops the places that are in `other`. */
  drop(other: PlaceSet): this {
    for (let word = 0; word < this.words.length; word++) this.words[word] &= ~other.words[word];
    return this;
  }

  /** Adds the places that are in `other`. */
  join(other: PlaceSet): this {
    for (let word = 0; word < this.words.length; word++) this.words[word] |= other.words[word];
    return this;
  }

  /** The places that begin `length` consecutive places of this set, of which all but the last are `linked`. */
  chains(length: number, linked: PlaceSet): PlaceSet {
    const starts = this.words.slice();
    for (let link = 1; link < length; link++) {
      for (let word = 0; word < starts.length; word++) {
        const next = (starts[word] >>> 1) | (word + 1 < starts.length ? starts[word + 1] << 31 : 0);
        starts[word] = this.words[word] & linked.words[word] & next;
      }
    }
    return new PlaceSet(starts);
  }

  get size(): number {
    let count = 0;
    for (let bits of this.words) {
      bits -= (bits >>> 1) & 0x55555555;
      bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
      count += Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
    return count;
  }

  /** The lowest places, in order. */
  list(limit = Infinity): number[] {
    const places: number[] = [];
    for (let word = 0; word < this.words.length && places.length < limit; word++) {
      for (let bits = this.words[word]; bits !== 0 && places.length < limit; bits &= bits - 1) {
        places.push(word * 32 + 31 - Math.clz32(bits & -bits));
      }
    }
    return places;
  }
}
