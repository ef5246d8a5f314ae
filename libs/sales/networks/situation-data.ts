import { CapacityMatrix, type MatrixData } from '#libs/inventory/capacity-matrix';
import type { Situation } from '#libs/policies/method';

/** A situation that can cross to another thread. */
export interface SituationData extends Omit<Situation, 'matrices'> {
  readonly matrices: readonly MatrixData[];
}

export function situationFrom(data: SituationData): Situation {
  return { ...data, matrices: data.matrices.map((matrix) => CapacityMatrix.from(matrix)) };
}
