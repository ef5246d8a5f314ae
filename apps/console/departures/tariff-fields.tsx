import { Checkbox, NumberInput, Stack, TextInput, Title } from '@mantine/core';
import type { FareFamilyInput, FareInput } from '../generated/graphql';
import { HeatTable } from '../ui/heat-table';
import { type EditorColumn, type ListForm, RowEditor } from '../ui/row-editor';

export const STANDARD_FAMILY = {
  code: 'STANDARD',
  name: 'Standard',
  refundPercent: 100,
  exchangeable: true,
  exchangeFee: '0',
  deadlineMinutes: 0,
  advanceMinutes: 0,
} satisfies FareFamilyInput;

export type FamilyRow = Omit<typeof STANDARD_FAMILY, 'exchangeable'> & { exchangeable: boolean };

/** As typed, by `priceKey`. */
export type Prices = Readonly<Partial<Record<string, string>>>;

type FareName = Omit<FareInput, 'price'>;

export const priceKey = (fare: FareName) => JSON.stringify([fare.from, fare.to, fare.class, fare.family]);

export interface TariffShape {
  readonly stops: readonly { readonly code: string; readonly name: string }[];
  readonly classes: readonly string[];
  readonly families: readonly FamilyRow[];
}

/** The fares that have a price, among those that the shape still has. */
export function faresOf({ stops, classes, families }: TariffShape, prices: Prices): FareInput[] {
  const trips = stops.flatMap((from, at) => stops.slice(at + 1).map((to) => ({ from: from.code, to: to.code })));
  const names = classes.flatMap((pool) =>
    families.flatMap(({ code }) => trips.map((trip) => ({ ...trip, class: pool, family: code }))),
  );
  return [...new Map(names.map((name) => [priceKey(name), name]))].flatMap(([key, name]) => {
    const price = prices[key]?.trim();
    return price ? [{ ...name, price }] : [];
  });
}

const whole = { required: true, min: 0, allowDecimal: false };

export const familyColumns: readonly EditorColumn<FamilyRow>[] = [
  { title: 'Code', cell: (bind) => <TextInput required {...bind('code')} /> },
  { title: 'Name', cell: (bind) => <TextInput required {...bind('name')} /> },
  {
    title: 'Refund (%)',
    width: 80,
    cell: (bind) => <NumberInput {...whole} max={100} {...bind('refundPercent')} />,
  },
  {
    title: 'Can be exchanged',
    width: 80,
    cell: (bind) => <Checkbox mt={8} {...bind('exchangeable', 'checkbox')} />,
  },
  {
    title: 'Exchange fee',
    width: 90,
    cell: (bind, { exchangeable }) => (
      <TextInput required inputMode="decimal" disabled={!exchangeable} {...bind('exchangeFee')} />
    ),
  },
  {
    title: 'Changes end (minutes before)',
    width: 115,
    cell: (bind) => <NumberInput {...whole} {...bind('deadlineMinutes')} />,
  },
  {
    title: 'Sales end (minutes before)',
    width: 115,
    cell: (bind) => <NumberInput {...whole} {...bind('advanceMinutes')} />,
  },
];

export function FamilyFields({ form }: { form: ListForm<'fareFamilies', FamilyRow> }) {
  return (
    <RowEditor
      form={form}
      list="fareFamilies"
      noun="fare family"
      least={1}
      blank={() => ({ ...STANDARD_FAMILY, code: '', name: '' })}
      columns={familyColumns}
    />
  );
}

/** A fare triangle for each class and family. */
export function PriceFields({
  shape,
  prices,
  onChange,
}: {
  shape: TariffShape;
  prices: Prices;
  onChange: (prices: Prices) => void;
}) {
  const { stops, classes, families } = shape;
  const triangles = classes.flatMap((pool) =>
    families.map(({ code, name }) => ({
      pool,
      family: code,
      title: classes.length > 1 ? `${name}, class ${pool}` : name,
    })),
  );
  return triangles.map(({ pool, family, title }, at) => (
    <Stack key={at} gap={4} maw={160 + 130 * stops.length}>
      <Title order={3}>{title}</Title>
      <HeatTable
        label={`Prices: ${title}`}
        corner="From, to"
        columns={stops.slice(1).map(({ name }) => name)}
        rows={stops.slice(0, -1).map((from, row) => ({
          heading: from.name,
          cells: stops.slice(1).map((to, column) => {
            if (column < row) return undefined;
            const key = priceKey({ from: from.code, to: to.code, class: pool, family });
            const input = {
              'aria-label': `${title}, ${from.name} to ${to.name}`,
              value: prices[key] ?? '',
              pattern: '\\s*\\d+(\\.\\d+)?\\s*',
              title: 'A price such as 12.50',
            };
            return {
              content: (
                <TextInput
                  {...input}
                  size="xs"
                  miw={72}
                  inputMode="decimal"
                  onChange={({ target }) => onChange({ ...prices, [key]: target.value })}
                />
              ),
            };
          }),
        }))}
      />
    </Stack>
  ));
}
