import { NumberInput, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { DateTime } from 'luxon';
import { mutate } from '../api/cache';
import { ApiError } from '../api/client';
import { graphql } from '../generated';
import type { FaredTripInput } from '../generated/graphql';
import { choicesIn } from '../inventories/inventory';
import { InventorySelect } from '../inventories/inventory-select';
import { isDated } from '../inventories/trips';
import { ActionForm } from '../ui/action-form';
import { ChoiceField } from '../ui/choice-field';
import { type EditorColumn, RowEditor } from '../ui/row-editor';
import type { ForecastState } from './forecast';
import type { RevenueProps } from './network';
import { stillToCome } from './still-to-come';

const SET_FORECAST = graphql(`
  mutation SetForecast($input: SetForecastInput!) {
    setForecast(input: $input) {
      id
    }
  }
`);

const LEARN = graphql(`
  mutation LearnForecast($input: LearnForecastInput!) {
    learnForecast(input: $input) {
      id
    }
  }
`);

/** The API reads a connection as a list of trips, and is given it as a first trip with the rest onward. */
function asInput<Rest extends { trips: readonly Trip[] }, Trip extends FaredTripInput>({
  trips: [first, ...onward],
  ...rest
}: Rest & { trips: readonly Trip[] }) {
  return { ...rest, ...first, onward };
}

/** A forecast that is saved counts from now, so the demand that has come since this one was made is taken out of it. */
function fromNow({ forecast, inventories }: ForecastState) {
  if (!forecast) return { entries: [], segments: [] };
  const closeOf = (trips: readonly FaredTripInput[]) => {
    const times = trips.map(({ inventoryId, from }) => {
      const inventory = inventories.find(({ id }) => id === inventoryId);
      if (inventory && 'stops' in inventory) return inventory.stops.find(({ code }) => code === from)?.salesCloseAt;
      if (inventory && 'startsAt' in inventory) return inventory.startsAt;
      return DateTime.fromISO(from, { zone: inventory?.timeZone }).endOf('day').toISO();
    });
    return Math.min(...times.map((time) => (time ? Date.parse(time) : Infinity)));
  };
  const rest = (curve: readonly number[], from: string, close: number) =>
    stillToCome(curve, close > Date.now() ? (Date.now() - Date.parse(from)) / (close - Date.parse(from)) : 1);
  return {
    entries: forecast.entries.map((entry) => {
      const { share, curve } = rest(entry.curve, forecast.madeAt, closeOf(entry.trips));
      const range = entry.range && { low: entry.range.low * share, high: entry.range.high * share };
      return asInput({ ...entry, curve, range, requests: entry.requests * share });
    }),
    segments: forecast.segments.map(({ estimatedAt, alternatives, ...segment }) => {
      const { share, curve } = rest(
        segment.curve,
        estimatedAt ?? forecast.madeAt,
        Math.max(...alternatives.map(({ trips }) => closeOf(trips))),
      );
      return { ...segment, curve, shoppers: segment.shoppers * share, alternatives: alternatives.map(asInput) };
    }),
  };
}

/** What a number field holds: text while it is empty or half typed. */
type Figure = number | string;

/** Edits the trips of one inventory. Connections, other inventories' trips and customer segments are carried over. */
export function ForecastForm({ network, inventory, ...state }: RevenueProps & ForecastState) {
  const { stops, classes = [], families = [] } = choicesIn(inventory);
  const dated = isDated(inventory);
  const boundary = { required: true, choices: stops, type: dated ? 'date' : undefined };
  const { entries: all, segments } = fromNow(state);
  const isEdited = ({ inventoryId, onward }: (typeof all)[number]) =>
    inventoryId === inventory.id && onward.length === 0;
  const blank = () => {
    return {
      inventoryId: inventory.id,
      from: stops?.at(0)?.value ?? '',
      to: stops?.at(-1)?.value ?? '',
      class: classes[0],
      family: families[0],
      onward: [],
      requests: '' as Figure,
      low: '' as Figure,
      high: '' as Figure,
      partySizes: [1],
      curve: [1],
      cancelPercent: 0,
    };
  };
  const entries = all.filter(isEdited).map(({ cancellationRate, range, requests, ...entry }) => ({
    ...entry,
    // Left empty, it goes on following the range.
    requests: (range && Math.abs(range.low + range.high - 2 * requests) < 1e-6 ? '' : requests) as Figure,
    low: (range?.low ?? '') as Figure,
    high: (range?.high ?? '') as Figure,
    cancelPercent: 100 * cancellationRate,
  }));
  const form = useForm({ initialValues: { entries: entries.length > 0 ? entries : [blank()] } });

  function save(values: typeof form.values) {
    const edited = values.entries.map(({ cancelPercent, requests, low, high, ...entry }, at) => {
      const fault = (field: string, reason: string) =>
        new ApiError('BAD_USER_INPUT', reason, `entries[${at}].${field}`);
      if ((low === '') !== (high === ''))
        throw fault(low === '' ? 'low' : 'high', 'give both low and high, or neither');
      if (Number(low) > Number(high)) throw fault('low', 'is above high');
      return {
        ...entry,
        requests: requests === '' ? null : Number(requests),
        range: low === '' ? null : { low: Number(low), high: Number(high) },
        cancellationRate: cancelPercent / 100,
      };
    });
    return mutate(SET_FORECAST, {
      input: { networkId: network.id, entries: [...edited, ...all.filter((entry) => !isEdited(entry))], segments },
    });
  }
  return (
    <ActionForm form={form} submit="Save the forecast" run={save} done="The forecast is saved.">
      <Text>
        Give the parties that you expect to ask from now until sales close, whether or not there will be room. With no
        history, a low and a high guess are enough for the least-regret and the safest booking limits.
        {dated && ' While any stay here is still to come, the property learns no forecast of its own.'}
      </Text>
      <RowEditor
        form={form}
        list="entries"
        noun={dated ? 'stay' : 'trip'}
        blank={blank}
        columns={[
          { title: 'From', cell: (bind) => <ChoiceField {...boundary} {...bind('from')} /> },
          { title: 'To', cell: (bind) => <ChoiceField {...boundary} {...bind('to')} /> },
          classes.length > 1 && {
            title: 'Class',
            cell: (bind) => <ChoiceField required choices={classes} {...bind('class')} />,
          },
          families.length > 1 && {
            title: 'Fare family',
            cell: (bind) => <ChoiceField required choices={families} {...bind('family')} />,
          },
          ...Object.entries({ requests: 'Parties', low: 'Low', high: 'High' }).map(
            ([field, title]): EditorColumn<unknown> => ({
              title,
              width: 90,
              cell: (bind) => <NumberInput min={0} decimalScale={2} {...bind(field)} />,
            }),
          ),
          {
            title: 'Cancel',
            width: 80,
            cell: (bind) => <NumberInput min={0} max={99} suffix="%" decimalScale={1} {...bind('cancelPercent')} />,
          },
        ]}
      />
    </ActionForm>
  );
}

export function LearningForm({ network, inventory, learning }: RevenueProps & Pick<ForecastState, 'learning'>) {
  const { stops } = choicesIn(inventory);
  const form = useForm({
    initialValues: {
      likeInventoryId: learning?.likeInventoryId ?? null,
      adjustments: (learning?.adjustments ?? []).map((one) => ({
        ...one,
        from: one.from ?? '',
        to: one.to ?? '',
        reason: one.reason ?? '',
      })),
    },
  });
  function learn({ likeInventoryId, adjustments }: typeof form.values) {
    const given = adjustments.map((one) => ({
      ...one,
      from: one.from || null,
      to: one.to || null,
      reason: one.reason || null,
      factor: Number(one.factor),
    }));
    return mutate(LEARN, { input: { networkId: network.id, likeInventoryId, adjustments: given } });
  }
  return (
    <ActionForm form={form} submit="Learn" run={learn} done="The forecast is being learned.">
      <Text>
        Berth learns from the earlier departures of this line, and keeps the forecast up to date as sales come in.
      </Text>
      <InventorySelect
        label="For a new line, borrow the history of"
        placeholder="No other line"
        clearable
        {...form.getInputProps('likeInventoryId')}
      />
      <RowEditor
        form={form}
        list="adjustments"
        noun="correction"
        blank={() => ({
          inventoryId: inventory.id,
          from: '',
          to: '',
          class: null,
          family: null,
          factor: 1.1,
          reason: '',
        })}
        columns={[
          { title: 'From', cell: (bind) => <ChoiceField placeholder="Any" choices={stops} {...bind('from')} /> },
          { title: 'To', cell: (bind) => <ChoiceField placeholder="Any" choices={stops} {...bind('to')} /> },
          { title: 'Multiply by', width: 90, cell: (bind) => <NumberInput required min={0} {...bind('factor')} /> },
          { title: 'Reason', cell: (bind) => <TextInput {...bind('reason')} /> },
        ]}
      />
    </ActionForm>
  );
}
