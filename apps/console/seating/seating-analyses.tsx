import { NumberInput, Select, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useCan } from '../api/session';
import type { DepartureProps } from '../departures/departure';
import { graphql } from '../generated';
import { stopChoices } from '../inventories/inventory';
import { useStartJob } from '../jobs/start';
import { ActionButton } from '../ui/action-button';
import { ActionForm } from '../ui/action-form';
import { distinct } from '../ui/fields';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';
import { RowEditor } from '../ui/row-editor';

const SEAT_GROUPS = graphql(`
  mutation SeatGroups($input: SeatGroupsInput!) {
    job: seatGroups(input: $input) {
      id
    }
  }
`);

const COUNT_COACHES = graphql(`
  mutation CountCoaches($id: ID!) {
    job: countCoaches(input: { departureId: $id }) {
      id
    }
  }
`);

const AUDIT_FAIRNESS = graphql(`
  mutation AuditFairness($id: ID!) {
    job: auditFairness(departureId: $id) {
      id
    }
  }
`);

const PRICE_FAIRNESS = graphql(`
  mutation PriceFairness($id: ID!) {
    job: priceFairness(input: { departureId: $id }) {
      id
    }
  }
`);

const QUESTIONS = [
  {
    title: 'How many coaches are needed?',
    about: 'The fewest that seat every party together, booked or still forecast.',
    operation: COUNT_COACHES,
  },
  {
    title: 'Was anyone refused unfairly?',
    about: 'Checks from the log that nobody was refused while there was room.',
    operation: AUDIT_FAIRNESS,
  },
  {
    title: 'What does fairness cost?',
    about: 'The revenue given up by taking everyone who fits, in order.',
    operation: PRICE_FAIRNESS,
  },
];

export function SeatingAnalyses({ departure }: DepartureProps) {
  const start = useStartJob();
  if (!useCan()('MANAGE_REVENUE'))
    return <Notice tone="neutral">Revenue managers run these analyses. Their results are under Jobs.</Notice>;
  return (
    <>
      <GroupsForm departure={departure} />
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        {QUESTIONS.map(({ title, about, operation }) => (
          <Panel key={title} title={title}>
            <Text c="dimmed" mb="sm">
              {about}
            </Text>
            <ActionButton
              label="Find out"
              size="xs"
              variant="default"
              run={() => start(operation, { id: departure.id })}
            />
          </Panel>
        ))}
      </SimpleGrid>
    </>
  );
}

function GroupsForm({ departure: { id, stops, coaches } }: DepartureProps) {
  const start = useStartJob();
  const classes = distinct(coaches.map((coach) => coach.class));
  const blank = ({ length }: { length: number }) => ({
    name: `Group ${length + 1}`,
    from: stops[0].code,
    to: stops[stops.length - 1].code,
    partySize: 10,
    class: classes[0],
  });
  const form = useForm({ initialValues: { groups: [blank([])] } });
  return (
    <Panel
      title="Where can these groups sit together?"
      about="Finds consecutive seats around those already sold. It books nothing."
    >
      <ActionForm
        form={form}
        submit="Seat the groups"
        run={({ groups }) => start(SEAT_GROUPS, { input: { departureId: id, groups } })}
      >
        <RowEditor
          form={form}
          list="groups"
          noun="group"
          least={1}
          blank={blank}
          columns={[
            { title: 'Name', cell: (bind) => <TextInput required {...bind('name')} /> },
            { title: 'From', cell: (bind) => <Select data={stopChoices(stops)} {...bind('from')} /> },
            { title: 'To', cell: (bind) => <Select data={stopChoices(stops)} {...bind('to')} /> },
            classes.length > 1 && { title: 'Class', cell: (bind) => <Select data={classes} {...bind('class')} /> },
            {
              title: 'People',
              width: 90,
              cell: (bind) => <NumberInput required min={1} allowDecimal={false} {...bind('partySize')} />,
            },
          ]}
        />
      </ActionForm>
    </Panel>
  );
}
