import { SimpleGrid, TextInput, type TextInputProps } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { Children, type ReactNode } from 'react';
import { inWords } from './format';

/** Fields side by side, where there is room. */
export function FieldRow({ children }: { children: ReactNode }) {
  return <SimpleGrid cols={{ base: 1, xs: Children.toArray(children).length }}>{children}</SimpleGrid>;
}

export function SearchField({
  label,
  value,
  onSearch,
}: {
  label: string;
  value: string;
  onSearch: (text: string) => void;
}) {
  const search = useDebouncedCallback(onSearch, 250);
  return (
    <TextInput
      type="search"
      w={260}
      aria-label={label}
      placeholder={label}
      leftSection={<Search size={15} />}
      defaultValue={value}
      onChange={({ target }) => search(target.value.trim())}
    />
  );
}

/** Amounts are typed and sent as text, so that none is ever rounded. */
export function MoneyField({ currency, ...input }: TextInputProps & { currency: string }) {
  return (
    <TextInput
      inputMode="decimal"
      rightSection={currency}
      rightSectionWidth={44}
      rightSectionProps={{ style: { fontSize: 12 } }}
      {...input}
    />
  );
}

/** The API's constants as the choices of a select. */
export const choicesOf = <Value extends string>(values: readonly Value[]) =>
  values.map((value) => ({ value, label: inWords(value) }));

export const distinct = <Value,>(values: readonly Value[]) => [...new Set(values)];
