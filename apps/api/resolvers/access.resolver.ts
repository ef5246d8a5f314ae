import { Args, Context, Mutation, Query, Resolver } from '@nestjs/graphql';
import { ApiKeys } from '#libs/access/api-keys';
import { PERMISSIONS, type Principal } from '#libs/access/roles';
import { Users } from '#libs/access/users';
import type { PageRequest } from '#libs/common/page';

@Resolver()
export class AccessResolver {
  constructor(
    private readonly staff: Users,
    private readonly keys: ApiKeys,
  ) {}

  @Query()
  viewer(@Context('principal') principal: Principal) {
    return { ...principal, permissions: PERMISSIONS[principal.role] };
  }

  @Query()
  users(@Args() page: PageRequest) {
    return this.staff.list(page);
  }

  @Query()
  apiKeys(@Args() page: PageRequest) {
    return this.keys.list(page);
  }

  @Mutation()
  createUser(@Args('input') input: unknown) {
    return this.staff.create(input);
  }

  @Mutation()
  updateUser(@Args('input') input: unknown) {
    return this.staff.update(input);
  }

  @Mutation()
  createApiKey(@Args('input') input: unknown) {
    return this.keys.create(input);
  }

  @Mutation()
  revokeApiKey(@Args('apiKeyId') id: string) {
    return this.keys.revoke(id);
  }
}
