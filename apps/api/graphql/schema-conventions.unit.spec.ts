import {
  buildSchema,
  extendSchema,
  getNamedType,
  getNullableType,
  isEnumType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isUnionType,
  parse,
} from 'graphql';
import { describe, expect, it } from 'vitest';
import { readSchemaSource } from './graphql-options.js';

const typesOf = (schema) => Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type));
const fieldsOf = (type) => Object.values(type.getFields?.() ?? {});
const rootsOf = (schema) => [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
const mutationsOf = (schema) => fieldsOf(schema.getMutationType());
const signatureOf = (fields) => fields.map(({ name, type }) => `${name}: ${type}`).join(', ');
const baseOf = ({ type }) => getNamedType(type).name;

/** Every argument, and every field that is not an operation. */
const valuesOf = (schema) =>
  typesOf(schema).flatMap((type) =>
    fieldsOf(type).flatMap((field) => [...(rootsOf(schema).includes(type) ? [] : [field]), ...(field.args ?? [])]),
  );

/** The conventions of docs/channel-guide.md: what breaks each, and an example of that, which is named `bad`. */
const CONVENTIONS = {
  'every operation is described': {
    faults: (schema) =>
      rootsOf(schema)
        .flatMap(fieldsOf)
        .filter(({ description }) => !description),
    example: 'extend type Query { bad: Int }',
  },
  'every type of answer is described': {
    faults: (schema) =>
      typesOf(schema)
        .filter((type) => (isObjectType(type) || isEnumType(type)) && !rootsOf(schema).includes(type))
        .filter(({ name, description }) => !description && !name.endsWith('Page')),
    example: 'type Bad { count: Int }',
  },
  'a mutation takes an input of its own, or just what names its target': {
    faults: (schema) =>
      mutationsOf(schema).filter(
        ({ name, args }) =>
          signatureOf(args) !== `input: ${name[0].toUpperCase()}${name.slice(1)}Input!` &&
          !args.every((arg) => /^(\w+Id|code|name)$/.test(arg.name) && isScalarType(arg.type.ofType)),
      ),
    example: 'extend type Mutation { bad(input: BookInput!): Booking! }',
  },
  'a deletion says whether there was anything to delete': {
    faults: (schema) =>
      mutationsOf(schema).filter(({ name, type }) => name.startsWith('delete') && `${type}` !== 'Boolean!'),
    example: 'extend type Mutation { deleteBad(badId: ID!): ID! }',
  },
  'an id is named as one, or is an upload': {
    faults: (schema) =>
      valuesOf(schema).filter((value) => baseOf(value) === 'ID' && !/^(id|\w+Ids?|file|feed)$/.test(value.name)),
    example: 'extend type Booking { bad: ID }',
  },
  'an instant is named as one': {
    faults: (schema) =>
      valuesOf(schema).filter(
        (value) => baseOf(value) === 'DateTime' && !/^(at|\w+At|\w+Until|asOf|from|to|time)$/.test(value.name),
      ),
    example: 'extend type Booking { bad: DateTime }',
  },
  'an amount goes out with its currency': {
    faults: (schema) =>
      typesOf(schema)
        .filter((type) => isObjectType(type) && type.name !== 'Money')
        .flatMap(fieldsOf)
        .filter((field) => baseOf(field) === 'Decimal'),
    example: 'extend type Booking { bad: Decimal }',
  },
  'no list holds nulls': {
    faults: (schema) =>
      [...valuesOf(schema), ...rootsOf(schema).flatMap(fieldsOf)].filter(
        ({ type }) => isListType(getNullableType(type)) && !isNonNullType(getNullableType(type).ofType),
      ),
    example: 'extend type Booking { bad: [Int]! }',
  },
  'every page is asked for and given in the same way': {
    faults: (schema) =>
      typesOf(schema)
        .flatMap(fieldsOf)
        .filter((field) => baseOf(field).endsWith('Page'))
        .filter(
          ({ args, type }) =>
            !signatureOf(args).endsWith('first: Int, after: String') ||
            !/^nodes: \[\w+!\]!, nextCursor: String$/.test(signatureOf(fieldsOf(getNamedType(type)))),
        ),
    example: 'extend type Query { bad(limit: Int): BookingPage! }',
  },
  // resolveAbstractTypes depends on this one and the next.
  'a refusal is named for its code': {
    faults: (schema) => {
      const codes = schema.getType('RefusalCode').getValues();
      const names = codes.map(({ name }) => `${name.replaceAll('_', '')}ERROR`);
      const refusals = schema.getPossibleTypes(schema.getType('Refusal'));
      return refusals.filter(({ name }) => !names.includes(name.toUpperCase()));
    },
    example: 'type BadError implements Refusal { code: RefusalCode!, message: String! }',
  },
  'a union of answers starts with its success': {
    faults: (schema) =>
      typesOf(schema).filter((type) => isUnionType(type) && type.getTypes()[0].name.endsWith('Error')),
    example: 'union Bad = SoldOutError | Booking',
  },
};

describe('in the schema', () => {
  const schema = buildSchema(readSchemaSource());

  it.each(Object.entries(CONVENTIONS))('%s', (_, { faults, example }) => {
    const namesIn = (checked) => faults(checked).map(({ name }) => name);
    expect(namesIn(schema)).toEqual([]);
    expect(namesIn(extendSchema(schema, parse(example)))).toEqual([expect.stringMatching(/bad/i)]);
  });
});
