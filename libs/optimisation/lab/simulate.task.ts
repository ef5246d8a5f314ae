import { parseProblem } from '#libs/simulation/files/read-problem';
import { type Experiment, simulate } from '#libs/simulation/simulate';
import { defineTask } from '../threads/task.js';

export const task = defineTask(import.meta.url, (input: { text: string; experiment: Experiment }, { progress }) =>
  simulate(parseProblem(input.text), input.experiment, progress),
);
