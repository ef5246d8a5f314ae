import { Grid, Group } from '@mantine/core';
import { useApi } from '../api/hooks';
import { InventoriesTable } from '../inventories/inventories-table';
import { pathOf } from '../inventories/inventory';
import { Empty } from '../ui/empty';
import { LinkButton } from '../ui/link-button';
import { Loaded } from '../ui/loaded';
import { Page, Panel } from '../ui/page';
import { Attention, ATTENTION } from './attention';
import { SalesChart, SalesFigures, useSales } from './sales';

export default function OverviewPage() {
  const sales = useSales();
  return (
    <Page title="Overview" about="Sales, load and what needs attention." actions={sales.picker}>
      <Loaded query={useApi(ATTENTION, {})}>
        {(state) =>
          state.inventories.nodes.length === 0 && !sales.currency ? (
            <Welcome />
          ) : (
            <>
              <SalesFigures {...sales} />
              <Grid>
                <Grid.Col span={{ base: 12, lg: 8 }}>
                  <SalesChart {...sales} />
                </Grid.Col>
                <Grid.Col span={{ base: 12, lg: 4 }} display="grid">
                  <Attention {...state} />
                </Grid.Col>
              </Grid>
              <Panel
                flush
                title="Load and revenue against forecast"
                about="The forecast is where sales would end if every free place were shared out among the demand still expected."
              >
                <InventoriesTable first={10} linkTo={pathOf} />
              </Panel>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function Welcome() {
  const actions = (
    <Group>
      <LinkButton label="Add a departure" to="/departures/new" permission="MANAGE_INVENTORY" />
      <LinkButton label="Import a timetable" to="/imports" variant="default" permission="MANAGE_INVENTORY" />
    </Group>
  );
  return (
    <Panel>
      <Empty title="Nothing is on sale yet" action={actions}>
        Add a train, a property or a show. It goes on sale at once, first come, first served, and you can choose a
        policy later.
      </Empty>
    </Panel>
  );
}
