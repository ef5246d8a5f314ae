import { useNavigate } from 'react-router';
import { useCan } from '../api/session';
import { InventorySelect } from '../inventories/inventory-select';
import { Page, Panel } from '../ui/page';
import { ScenariosTable } from './scenarios-table';

export default function ScenariosPage() {
  const navigate = useNavigate();
  const start = useCan()('MANAGE_REVENUE') && (
    <InventorySelect
      aria-label="New scenario for"
      placeholder="New scenario for…"
      w={280}
      value={null}
      onChange={(id) => void navigate(`/revenue/${id}/what-if`)}
    />
  );
  return (
    <Page
      title="What-if"
      about="Recorded requests, played again under other policies, capacities or fares."
      actions={start}
    >
      <Panel flush>
        <ScenariosTable />
      </Panel>
    </Page>
  );
}
