import { Rehearsal } from './rehearsal.js';

export interface Shopper {
  /** Products, best first. */
  readonly wanted: readonly number[];
  readonly quantity: number;
}

/** Each shopper takes this much off every counter, so that a limit and a demand never tie (Appendix A). */
const TIE_BREAK = 1e-9;
/** Stands for the counter when it is the shopper's own need that ends a purchase. */
const SATISFIED = -1;

/** Plays shoppers who work down their lists against nested limits (van Ryzin and Vulcano 2008). */
export class ChoiceRehearsal extends Rehearsal {
  /** As real sales go: each shopper buys the whole quantity of one product, or nothing. */
  wholeRevenue(shoppers: readonly Shopper[], opening: Float64Array): number {
    const counters = opening.slice();
    let revenue = 0;
    for (const { wanted, quantity } of shoppers) {
      const product = wanted.find((one) => this.tightest(one, counters, 0).room >= quantity);
      if (product !== undefined) revenue += this.take(product, quantity, counters);
    }
    return revenue;
  }

  /**
   * The revenue when places are a fluid (eqs. 2 to 6), and its derivative by each opening counter. One pass back
   * over the purchases gives what the recursions of Appendices A to C do, without their Jacobians.
   */
  fluidRevenue(shoppers: readonly Shopper[], opening: Float64Array): { revenue: number; gradient: Float64Array } {
    const counters = opening.slice();
    const tape: Purchase[] = [];
    let revenue = 0;
    shoppers.forEach(({ wanted, quantity }, shopper) => {
      let need = quantity;
      for (let at = 0; at < wanted.length && need > 0; at++) {
        const product = wanted[at];
        const { room, check } = this.tightest(product, counters, TIE_BREAK * (shopper + 1));
        if (room <= TIE_BREAK / 1000) continue;
        tape.push({ shopper, product, check: room <= need ? check : SATISFIED });
        revenue += this.take(product, Math.min(room, need), counters);
        need -= room;
      }
    });
    return { revenue, gradient: this.rewind(tape, counters.fill(0)) };
  }

  private rewind(tape: readonly Purchase[], gradient: Float64Array): Float64Array {
    let needValue = 0;
    for (let at = tape.length - 1; at >= 0; at--) {
      const { shopper, product, check } = tape[at];
      if (shopper !== tape.at(at + 1)?.shopper) needValue = 0;
      const charges = this.charges[product];
      let margin = this.fares[product] - needValue;
      for (let charge = 0; charge < charges.length; charge += 2)
        margin -= gradient[charges[charge]] * charges[charge + 1];
      if (check === SATISFIED) needValue += margin;
      else gradient[charges[check]] += margin / charges[check + 1];
    }
    return gradient;
  }

  /** How much of a product can be sold, and the check that says so. Of equal limits, the last and lowest binds. */
  private tightest(product: number, counters: Float64Array, lost: number): { room: number; check: number } {
    const charges = this.charges[product];
    let room = Infinity;
    let check = 0;
    for (let at = 0; at < this.checked[product]; at += 2) {
      const left = (counters[charges[at]] - lost) / charges[at + 1];
      if (left > room) continue;
      room = left;
      check = at;
    }
    return { room, check };
  }

  private take(product: number, quantity: number, counters: Float64Array): number {
    const charges = this.charges[product];
    for (let charge = 0; charge < charges.length; charge += 2)
      counters[charges[charge]] -= quantity * charges[charge + 1];
    return quantity * this.fares[product];
  }
}

interface Purchase {
  readonly shopper: number;
  readonly product: number;
  readonly check: number;
}
