import { Select } from '@mantine/core';
import { useNavigate, useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { nameOf, pathOf } from '../inventories/inventory';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { MissingPage, Page } from '../ui/page';
import { Status } from '../ui/status';
import { type Tab, Tabs } from '../ui/tabs';
import { WhatIf } from '../what-if/scenario';
import { Analyses } from './analyses';
import { BidPrices } from './bid-prices';
import { Decisions } from './decisions';
import { Fares } from './fares';
import { Forecast } from './forecast';
import { Limits } from './limits';
import { MethodTitle } from './methods';
import { NETWORK, type RevenueProps } from './network';
import { Overrides } from './overrides';
import { Policy } from './policy';

const TABS: readonly Tab<RevenueProps>[] = [
  { path: 'forecast', label: 'Forecast', view: Forecast },
  { path: 'fares', label: 'Fares', view: Fares },
  { path: 'bid-prices', label: 'Bid prices', view: BidPrices },
  { path: 'limits', label: 'Limits', view: Limits },
  { path: 'decisions', label: 'Decisions', view: Decisions },
  { path: 'overrides', label: 'Overrides', view: Overrides },
  { path: 'policy', label: 'Policy', view: Policy },
  { path: 'what-if', label: 'What-if', view: WhatIf },
  { path: 'analyses', label: 'Analyses', view: Analyses },
];

const WARNINGS: Partial<Record<string, string>> = {
  NEEDS_FORECAST: 'The policy needs a forecast.',
  STALE: 'A new plan is due, and no worker has published it yet.',
};

export default function RevenuePage() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi(NETWORK, { id })}>
      {({ network }) =>
        network ? (
          <Revenue
            network={network}
            inventory={network.inventories.find((one) => one.id === id) ?? network.inventories[0]}
          />
        ) : (
          <MissingPage title="There is no such inventory or network" />
        )
      }
    </Loaded>
  );
}

function Revenue({ network, inventory }: RevenueProps) {
  const { tab = '' } = useParams();
  const navigate = useNavigate();
  const { inventories, status, controls } = network;
  const shared = inventories.length > 1;
  const members = inventories.map((one) => ({ value: one.id, label: nameOf(one) }));
  return (
    <Page
      title={nameOf(inventory)}
      tags={<Status of={status} />}
      about={
        <>
          <MethodTitle name={network.policy.name} />
          {shared && ` · planned in the network ${network.name}`}
        </>
      }
      actions={
        <>
          {shared && (
            <Select
              aria-label="Inventory in the network"
              w={280}
              data={members}
              value={inventory.id}
              onChange={(id) => void navigate(`/revenue/${id}/${tab}`)}
            />
          )}
          <LinkButton label={`Open ${inventory.__typename.toLowerCase()}`} variant="default" to={pathOf(inventory)} />
        </>
      }
    >
      {WARNINGS[status] && (
        <Notice tone="warning">
          {WARNINGS[status]} Meanwhile, sales go on {controls ? 'under the last controls' : 'first come, first served'}.
        </Notice>
      )}
      <Tabs base={`/revenue/${inventory.id}`} tabs={TABS} props={{ network, inventory }} />
    </Page>
  );
}
