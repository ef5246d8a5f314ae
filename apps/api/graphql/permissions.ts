import { defaultFieldResolver, getDirectiveValues, type GraphQLField, type GraphQLSchema, isObjectType } from 'graphql';
import type { Permission, Principal } from '#libs/access/roles';
import { checkPermission } from '../http/require-permission.js';
import type { ApiContext } from './context.js';

type Field = GraphQLField<unknown, ApiContext>;

/** Makes each `@requires` bite. An operation without one stops the server from starting. */
export function enforcePermissions(schema: GraphQLSchema): void {
  const directive = schema.getDirective('requires');
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields()) as Field[]) {
      const required = directive && field.astNode && getDirectiveValues(directive, field.astNode)?.permission;
      if (required) guard(field, required as Permission);
      else if (roots.includes(type)) throw new Error(`${type.name}.${field.name} has no @requires`);
    }
  }
}

function guard(field: Field, permission: Permission): void {
  const { resolve = defaultFieldResolver, subscribe } = field;
  const check = (principal: Principal | undefined) => checkPermission(principal, permission, field.name);
  field.resolve = (source, args, context, info) => {
    check(context.principal);
    return resolve(source, args, context, info);
  };
  if (!subscribe) return;
  field.subscribe = (source, args, context, info) => {
    check(context.principal);
    return subscribe(source, args, context, info);
  };
  field.resolve = async (source, args, context, info) => {
    check(await context.reidentify?.());
    return resolve(source, args, context, info);
  };
}
