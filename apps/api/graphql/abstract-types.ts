import { type GraphQLSchema, isAbstractType } from 'graphql';
import { isRefusal } from '#libs/sales/selling/refusal';

/**
 * One rule for every union and interface. A value says its type with `__typename`; a refusal's follows from its code,
 * as SOLD_OUT gives SoldOutError; and anything else is the union's first member, which is its success.
 */
export function resolveAbstractTypes(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isAbstractType)) {
    const [success] = schema.getPossibleTypes(type);
    type.resolveType = (value: { __typename?: string }) =>
      value.__typename ?? (isRefusal(value) ? `${pascalCase(value.code)}Error` : success.name);
  }
}

function pascalCase(constant: string): string {
  return constant.toLowerCase().replace(/(?:^|_)(.)/g, (_, initial: string) => initial.toUpperCase());
}
