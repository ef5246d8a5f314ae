import { Detour } from '#libs/event-store/command';
import type { MatrixData } from '#libs/inventory/capacity-matrix';
import type { Need, Placed, Placement, PlacementHint } from '#libs/inventory/need';
import { place } from '#libs/inventory/place';
import type { Controls } from '#libs/policies/controls/decide';
import type { MethodChoice } from '#libs/policies/registry';
import type { SituationData } from '../networks/situation-data.js';
import type { Plan } from '../networks/plans.js';
import type { InventoryState } from '../state/inventory-state.js';

/** Solving that a request has to wait for. It runs off the event loop, under a deadline, and never rejects. */
export interface Solvers {
  arrange(matrix: MatrixData, need: Need): Promise<Placement>;
  /** Undefined if there was no answer in time. */
  planFor(plan: Plan, policy: MethodChoice, situation: SituationData): Promise<Controls | undefined>;
}

/** Other sales can spoil an arrangement while it is being found. */
const MOST_SEARCHES = 4;

interface Arranged {
  readonly placement: Placement;
  readonly changes: number;
  readonly releases: number;
  readonly searches: number;
}

/** What the solvers have told one request so far. A question that they have not answered sends it on a detour. */
export class Advice {
  private readonly arrangements = new Map<string, Arranged>();
  private readonly controls = new Map<string, Controls | undefined>();

  constructor(private readonly solvers: Solvers) {}

  /** `question` tells apart the things that one request asks. */
  planFor(question: string, plan: Plan, policy: MethodChoice, situation: () => SituationData): Controls | undefined {
    const key = `${plan.id} ${question}`;
    if (this.controls.has(key)) return this.controls.get(key);
    const now = situation();
    throw new Detour(async () => this.controls.set(key, await this.solvers.planFor(plan, policy, now)));
  }

  /** Like `place`, with an exact search where the quick one leaves it unsettled. */
  place(question: string, state: InventoryState, need: Need, hint?: PlacementHint): Placement {
    const earlier = this.arrangements.get(question);
    if (earlier?.placement.outcome === 'placed' && stillFits(state, earlier.placement)) {
      // That everyone can keep one place is shown by the search alone, and so only for the state that it saw.
      const { unbroken } = state.layout.sections[earlier.placement.allocation.section];
      if (!unbroken || earlier.changes === state.changes) return earlier.placement;
    }
    if (earlier?.placement.outcome === 'full' && earlier.releases === state.releases) return earlier.placement;

    const placement = place(state.matrix, state.assignment, need, hint);
    const searches = earlier?.searches ?? 0;
    if (placement.outcome !== 'unsettled' || earlier?.placement.outcome === 'unsettled' || searches >= MOST_SEARCHES) {
      return placement;
    }
    const { changes, releases } = state;
    const matrix = state.matrix.toData();
    throw new Detour(async () => {
      this.arrangements.set(question, {
        placement: await this.solvers.arrange(matrix, need),
        changes,
        releases,
        searches: searches + 1,
      });
    });
  }
}

/** Whether an arrangement that was found a moment ago can still be carried out. */
export function stillFits({ matrix }: InventoryState, { allocation, moves }: Placed): boolean {
  return matrix.trial(() => {
    for (const [id, { size }] of moves) {
      const current = matrix.allocations.get(id);
      if (!current?.movable || current.size !== size) return false;
      matrix.release(id);
    }
    for (const [id, moved] of moves) {
      if (!matrix.admits(moved)) return false;
      matrix.take(id, moved);
    }
    return matrix.admits(allocation);
  });
}

/** A party that is no smaller than one that was proved not to fit, on no fewer segments, does not fit either. */
export function provedFull({ terms }: InventoryState, need: Need): boolean {
  return terms.noRoom.some(
    ({ pool, from, to, size }) => pool === need.pool && size <= need.size && need.from <= from && to <= need.to,
  );
}
