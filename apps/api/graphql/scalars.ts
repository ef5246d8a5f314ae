import { GraphQLScalarType } from 'graphql';
import { formatMoney, type Money } from '#libs/common/money';

/** Input is passed on as it came. The services validate it, and they can name the field that is wrong. */
function scalar(name: string, serialize: (value: unknown) => unknown = (value) => value) {
  return new GraphQLScalarType({ name, serialize });
}

/** Resolvers may give a time as milliseconds or a Date, and money as `{ minor, currency }`. */
export const valueResolvers = {
  DateTime: scalar('DateTime', (time) => new Date(time as number | Date).toISOString()),
  Date: scalar('Date'),
  Decimal: scalar('Decimal'),
  JSON: scalar('JSON'),
  Money: { amount: ({ minor, currency }: Money) => formatMoney(minor, currency) },
  InventoryKind: { DEPARTURE: 'departure', PROPERTY: 'property', SHOW: 'show' },
  DecimalMark: { POINT: 'point', COMMA: 'comma' },
  DateOrder: { DAY_FIRST: 'day-first', MONTH_FIRST: 'month-first' },
};
