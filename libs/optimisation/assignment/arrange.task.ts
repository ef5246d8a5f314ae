import { CapacityMatrix, type MatrixData } from '#libs/inventory/capacity-matrix';
import type { Need } from '#libs/inventory/need';
import { arrange } from '#libs/policies/seating/arrange';
import { defineTask } from '../threads/task.js';

export const task = defineTask(
  import.meta.url,
  ({ matrix, need, seconds }: { matrix: MatrixData; need: Need; seconds: number }, { stopped }) =>
    arrange(CapacityMatrix.from(matrix), need, { seconds, stopped }),
);
