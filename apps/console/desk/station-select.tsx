import { Select, type SelectProps } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useState } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { stopChoices } from '../inventories/inventory';

const STATIONS = graphql(`
  query Stations($search: String) {
    stations(search: $search, first: 30) {
      nodes {
        code
        name
      }
    }
  }
`);

function useStations(search: string | null | undefined) {
  return useApi(STATIONS, { search: search || null }, { live: false, keep: true }).data?.stations.nodes ?? [];
}

/** There may be thousands of stations, so the server does the searching. */
export function StationSelect({ value, ...select }: SelectProps) {
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.trim(), 150);
  const chosen = useStations(value).find(({ code }) => code === value);
  const found = useStations(search === (chosen?.name ?? value) ? null : search);
  const stations = value ? [chosen ?? { code: value, name: value }, ...found] : found;
  return (
    <Select
      {...select}
      value={value || null}
      data={stopChoices(stations)}
      searchable
      selectFirstOptionOnChange
      onSearchChange={setTyped}
      nothingFoundMessage="No such station"
    />
  );
}
