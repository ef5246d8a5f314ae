import { DataTable } from '../ui/data-table';
import { Empty } from '../ui/empty';
import { date, money, number, percent } from '../ui/format';
import { Panel, TextLink } from '../ui/page';
import { Tag } from '../ui/status';
import { nameIn, type PropertyProps } from './property';

export function NightsAtRisk({ property: { id, nightsAtRisk, roomTypes } }: PropertyProps) {
  const overbooks = roomTypes.some(({ overbooking }) => overbooking);
  return (
    <Panel flush title="Nights at risk" about="Upgrade a guest to another room type to clear a night.">
      <DataTable
        label="Nights at risk"
        rows={nightsAtRisk}
        empty={
          <Empty title="No night is overbooked">
            {overbooks
              ? 'Nights with more rooms sold than there are will show here.'
              : 'Overbooking is off. Give a room type a limit in the set-up to turn it on.'}
          </Empty>
        }
        columns={[
          {
            title: 'Night',
            fit: true,
            cell: (night) => <TextLink to={`/properties/${id}/rooms?from=${night.date}`}>{date(night.date)}</TextLink>,
          },
          { title: 'Room type', cell: ({ roomType }) => nameIn(roomTypes, roomType) },
          { title: 'Sold', end: true, cell: ({ sold, rooms }) => `${number(sold)} of ${number(rooms)}` },
          {
            title: 'Chance of too few rooms',
            end: true,
            cell: ({ chance }) => <Tag tone={chance > 0.5 ? 'bad' : 'warning'}>{percent(chance)}</Tag>,
          },
          { title: 'Expected to be turned away', end: true, cell: ({ turnedAway }) => number(turnedAway, 2) },
          { title: 'Expected cost', end: true, cell: ({ cost }) => money(cost) },
        ]}
      />
    </Panel>
  );
}
