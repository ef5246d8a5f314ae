import type { Money } from '#libs/common/money';
import type { SaleRefusalCode } from '../state/events.js';

export type RefusalCode =
  | SaleRefusalCode
  | 'PRICE_CHANGED'
  | 'NOT_CANCELLABLE'
  | 'NOT_CHANGEABLE'
  | 'HOLD_EXPIRED'
  | 'SEAT_UNAVAILABLE'
  | 'PROPOSAL_STALE';

/** An expected no. Channels see it, so it never tells a bid price or why staff closed a fare. */
export interface Refusal {
  readonly code: RefusalCode;
  readonly message: string;
  readonly placesLeft?: number;
  /** The price as it is now. */
  readonly total?: Money;
  readonly refund?: Money;
}

export function isRefusal(answer: object): answer is Refusal {
  return 'code' in answer && 'message' in answer;
}
