import { InventoriesTable } from '../inventories/inventories-table';
import { useAddress } from '../ui/address';
import { SearchField } from '../ui/fields';
import { Page, Panel } from '../ui/page';

export default function ControlsPage() {
  const [{ search }, update] = useAddress({ search: '' });
  return (
    <Page
      title="Controls"
      about="Pick something on sale to see its forecast, its open fares and the policy behind them."
    >
      <Panel
        flush
        actions={
          <SearchField label="Search by name or line" value={search} onSearch={(search) => update({ search })} />
        }
      >
        <InventoriesTable search={search} first={25} linkTo={({ id }) => `/revenue/${id}`} />
      </Panel>
    </Page>
  );
}
