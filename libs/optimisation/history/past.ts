import { inflateSync } from 'node:zlib';
import type { View } from '#libs/event-store/command';
import { idOfStream, type State, type Stream } from '#libs/event-store/stream';
import { place } from '#libs/inventory/place';
import { networkStream } from '#libs/sales/networks/network-state';
import { type PackedPlan, type Plan, planFrom } from '#libs/sales/networks/plans';
import type { SellingContext } from '#libs/sales/selling/consult-policy';
import { Shopper } from '#libs/sales/selling/shopper';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import type { PastEvent } from './network-log.js';

/** The states as they stood at a point of the log, rebuilt apart from the live ones by applying its events in order. */
export class Past implements View {
  now = 0;
  private readonly built = new Map<string, State>();
  private readonly unpacked = new Map<string, Plan>();

  constructor(private readonly plans: ReadonlyMap<string, PackedPlan> = new Map()) {}

  apply(recorded: PastEvent): void {
    const id = idOfStream(recorded.stream);
    const stream: Stream = recorded.stream === inventoryStream(id).name ? inventoryStream(id) : networkStream(id);
    this.now = recorded.at;
    this.state(stream).apply(recorded);
  }

  state<S extends State>({ name, id, aggregate }: Stream<S>): S {
    if (!this.built.has(name)) this.built.set(name, aggregate.initial(id));
    return this.built.get(name) as S;
  }

  states<S extends State>(streams: readonly Stream<S>[]): S[] {
    return streams.map((stream) => this.state(stream));
  }

  /** For `weigh`. By default no solver is asked: the published controls and the quick search for places decide. */
  selling(channel: string, draw: number, advice: Partial<SellingContext['advice']> = {}): SellingContext {
    return {
      view: this,
      plans: { need: (id) => this.plan(id) },
      shopper: Object.assign(new Shopper('', channel, ''), { draw: () => draw }),
      advice: {
        planFor: () => undefined,
        place: (_, { matrix, assignment }, need, hint) => place(matrix, assignment, need, hint),
        ...advice,
      },
    };
  }

  /** Only the latest few are kept unpacked, as the log never goes back to an earlier one. */
  plan(id: string): Plan | undefined {
    const packed = this.plans.get(id);
    if (packed && !this.unpacked.has(id)) {
      if (this.unpacked.size >= 4) this.unpacked.clear();
      this.unpacked.set(id, planFrom(id, inflateSync(packed.basis), inflateSync(packed.controls)));
    }
    return this.unpacked.get(id);
  }
}
