import { MultiSelect, Select, type SelectProps } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { nameOf } from './inventory';

const ON_SALE = graphql(`
  query InventoriesOnSale($search: String) {
    inventories(search: $search, first: 50) {
      nodes {
        inventory {
          ...InventoryName
        }
      }
    }
  }
`);

/** The server does the searching. Whatever it has once offered keeps its name, so a choice outlives the search. */
function useInventoryChoices(chosen: readonly string[]) {
  const [names] = useState(() => new Map<string, string>());
  const [typed, onSearchChange] = useState('');
  const [search] = useDebouncedValue([...names.values()].includes(typed) ? '' : typed.trim(), 150);
  const found = useApi(ON_SALE, { search: search || null }, { live: false, keep: true }).data?.inventories.nodes ?? [];
  for (const { inventory } of found) names.set(inventory.id, nameOf(inventory));
  const ids = new Set([...chosen, ...found.map(({ inventory }) => inventory.id)]);
  const data = [...ids].map((value) => ({ value, label: names.get(value) ?? value }));
  return { data, onSearchChange, searchable: true, filter: () => data, nothingFoundMessage: 'Nothing on sale matches' };
}

export function InventorySelect(select: SelectProps) {
  return <Select {...select} {...useInventoryChoices(select.value ? [select.value] : [])} />;
}

export function InventoriesSelect({
  value = [],
  ...select
}: {
  label: string;
  description?: string;
  error?: ReactNode;
  value?: string[];
  onChange: (ids: string[]) => void;
}) {
  return <MultiSelect {...select} value={value} {...useInventoryChoices(value)} />;
}
