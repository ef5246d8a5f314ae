import { Group, List, SimpleGrid } from '@mantine/core';
import { mutate } from '../api/cache';
import { graphql } from '../generated';
import type { OutcomeFragment, WhatIfDetailsFragment } from '../generated/graphql';
import { useMethods, useMethodTitle } from '../revenue/methods';
import { SET_POLICY } from '../revenue/network';
import { ConfirmButton } from '../ui/action-button';
import { Bars } from '../ui/charts';
import { DataTable } from '../ui/data-table';
import { DialogButton, IN_ROW } from '../ui/dialog';
import { counted, dateTime, money, moneyIn, number, percent, trip } from '../ui/format';
import { Detail, Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { Tag } from '../ui/status';
import { bestOf, earned, gainOver, yardstickOf } from './comparison';

export const WHAT_IF_DETAILS = graphql(`
  fragment WhatIfDetails on WhatIfResult {
    asOf
    customers
    requests
    assumptions
    ceilings {
      method
      revenue {
        amount
        currency
      }
    }
    hindsight {
      amount
      currency
    }
    hindsightBound {
      amount
      currency
    }
    actual {
      ...Outcome
    }
    firstCome {
      ...Outcome
    }
    policies {
      ...Outcome
    }
  }

  fragment Outcome on WhatIfOutcome {
    policy
    options
    loadFactor
    accepted
    refused
    turnedAway
    differing
    picks
    revenue {
      amount
      currency
    }
    interval {
      low {
        amount
        currency
      }
      high {
        amount
        currency
      }
    }
    differences {
      at
      from
      to
      partySize
      accepted
      soldOut
      price {
        amount
        currency
      }
    }
  }
`);

type Row = OutcomeFragment & { readonly name: string; readonly tried: boolean };

export function WhatIfResult({ result, networkId }: { result: WhatIfDetailsFragment; networkId: string | null }) {
  const { actual, firstCome, policies, hindsight, hindsightBound, requests, asOf, assumptions, ceilings } = result;
  const titleOf = useMethodTitle();
  const isTwice = (policy: string) => policies.filter((other) => other.policy === policy).length > 1;
  const tried = policies.map((outcome, at): Row => ({
    ...outcome,
    tried: true,
    name: titleOf(outcome.policy) + (isTwice(outcome.policy) ? ` (${at + 1})` : ''),
  }));
  const baseline = policies.some(({ policy }) => policy === firstCome.policy)
    ? []
    : [{ ...firstCome, tried: true, name: titleOf(firstCome.policy) }];
  const { recorded, base, baseName } = yardstickOf(result);
  const replayed = [...baseline, ...tried];
  const happened = { ...actual, tried: false, name: 'What happened' };
  const rows: Row[] = recorded ? [happened, ...replayed] : replayed;
  const best = bestOf(replayed);
  const ceiling = { name: 'With hindsight', revenue: hindsight };
  const colourOf = (row: object) =>
    row === best ? 'teal.7' : row === ceiling || row === happened ? 'gray.5' : undefined;
  const inMoney = moneyIn(hindsight.currency);
  return (
    <>
      <Stats>
        {recorded ? (
          <Stat label="What happened" value={money(actual.revenue)}>
            {counted(requests, 'request')}, up to {dateTime(asOf)}
          </Stat>
        ) : (
          <Stat label="First come" value={money(firstCome.revenue)}>
            With customers drawn from the forecast
          </Stat>
        )}
        <Stat label="Best policy" value={money(best.revenue)}>
          {best.name} {gainOver(base, best)}
        </Stat>
        <Stat label="With hindsight" value={money(hindsight)}>
          {hindsightBound.amount === hindsight.amount
            ? 'No policy can earn more'
            : `No policy can earn more than ${money(hindsightBound)}`}
        </Stat>
        {ceilings.map(({ method, revenue }) => (
          <Stat key={method} label="Ceiling on expected revenue" value={money(revenue)}>
            By “{titleOf(method)}”
          </Stat>
        ))}
      </Stats>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Panel title="Revenue" about={`In ${hindsight.currency}.`}>
          <Bars
            across
            label="Revenue by policy"
            measure="Revenue"
            format={inMoney}
            bars={[...rows, ceiling].map((row) => ({ name: row.name, value: earned(row), color: colourOf(row) }))}
          />
        </Panel>
        <Panel title={`Gain over ${baseName}`} about={`In ${hindsight.currency}.`}>
          <Bars
            across
            label="Gain by policy"
            measure="Gain"
            format={inMoney}
            bars={[...replayed, ceiling].map((row) => ({
              name: row.name,
              value: earned(row) - earned(base),
              color: colourOf(row),
            }))}
          />
        </Panel>
      </SimpleGrid>
      <Panel
        flush
        title="Policies compared"
        about="While sales are still open, a policy that keeps places for later demand looks poorer than it will end."
      >
        <DataTable
          label="Outcomes"
          rows={rows}
          columns={[
            {
              title: 'Policy',
              cell: (row) => (
                <>
                  {row.name} {row === best && <Tag tone="good">Best</Tag>}
                  <Detail>{row.picks.at(-1)}</Detail>
                </>
              ),
            },
            {
              title: 'Revenue',
              end: true,
              cell: ({ revenue, interval }) => (
                <>
                  {money(revenue)}
                  {interval && (
                    <Detail>± {inMoney((Number(interval.high.amount) - Number(interval.low.amount)) / 2)}</Detail>
                  )}
                </>
              ),
            },
            { title: 'Gain', end: true, cell: (row) => row.tried && gainOver(base, row) },
            { title: 'Load', end: true, cell: ({ loadFactor }) => percent(loadFactor) },
            { title: 'Accepted', end: true, cell: ({ accepted }) => number(accepted) },
            { title: 'Refused', end: true, cell: ({ refused }) => number(refused) },
            rows.some(({ turnedAway }) => turnedAway) && {
              title: 'Turned away',
              end: true,
              cell: ({ turnedAway }) => number(turnedAway),
            },
            {
              cell: (row) =>
                row.tried && (
                  <Group gap={4} justify="flex-end">
                    {row.differing > 0 && <DifferencesButton {...row} />}
                    {networkId && <AdoptButton row={row} networkId={networkId} />}
                  </Group>
                ),
            },
          ]}
        />
      </Panel>
      <Panel title="What was assumed">
        <List size="sm" spacing={4}>
          {assumptions.map((assumption) => (
            <List.Item key={assumption}>{assumption}</List.Item>
          ))}
        </List>
      </Panel>
    </>
  );
}

function AdoptButton({ row: { name, policy, options }, networkId }: { row: Row; networkId: string }) {
  if (!useMethods().data?.some((method) => method.name === policy && method.live)) return null;
  const adopt = () => mutate(SET_POLICY, { input: { networkId, policy: { name: policy, options } } });
  return (
    <ConfirmButton
      {...IN_ROW}
      label="Adopt"
      permission="MANAGE_REVENUE"
      danger={false}
      run={adopt}
      done="The policy is adopted."
    >
      Live sales will follow “{name}”, with the scenario's options, as soon as it is planned. Capacity and fares stay as
      they are.
    </ConfirmButton>
  );
}

function DifferencesButton({ name, differing, differences }: Row) {
  return (
    <DialogButton
      {...IN_ROW}
      label="Differences"
      title={`${name} gave ${counted(differing, 'request')} another answer`}
      width="xl"
    >
      {differences.length < differing && <Detail>These are the {differences.length} dearest.</Detail>}
      <DataTable
        label="Requests answered differently"
        rows={differences}
        columns={[
          { title: 'When', fit: true, cell: ({ at }) => dateTime(at) },
          { title: 'Request', cell: (request) => `${trip(request)} × ${request.partySize}` },
          { title: 'Price', end: true, cell: ({ price }) => money(price) },
          {
            title: 'It would have',
            fit: true,
            cell: ({ accepted, soldOut }) =>
              accepted ? <Tag tone="good">Sold</Tag> : <Tag tone="warning">{soldOut ? 'Had no room' : 'Refused'}</Tag>,
          },
        ]}
      />
    </DialogButton>
  );
}
