import { Args, Mutation, Resolver } from '@nestjs/graphql';
import { Lab } from '#libs/optimisation/lab/lab';

@Resolver()
export class LabResolver {
  constructor(private readonly lab: Lab) {}

  @Mutation()
  startSolve(@Args('input') input: unknown) {
    return this.lab.startSolve(input);
  }

  @Mutation()
  startSimulation(@Args('input') input: unknown) {
    return this.lab.startSimulation(input);
  }
}
