import { Anchor, Checkbox, NumberInput, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { inWords } from '../ui/format';
import { Detail } from '../ui/page';
import type { Method } from './methods';

export interface MethodChoice {
  readonly name: string;
  /** Only those that were changed. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** In the order shown. A purpose that is not listed comes last, under its own name. */
const PURPOSES: Record<string, string> = {
  automatic: 'Automatic',
  baseline: 'No revenue management',
  network: 'Keep places for the demand that pays most',
  choice: 'Customers who choose between fares',
  seating: 'Fit more parties in',
  limits: 'Booking limits by fare',
  robust: 'Little or no forecast',
  pricing: 'Set prices',
  analysis: 'Analyses',
  bound: 'Ceilings on revenue',
};

interface Props {
  readonly label: string;
  readonly methods: readonly Method[];
  /** Listed first, as recommended. */
  readonly recommended?: string;
  readonly value: MethodChoice;
  readonly onChange: (choice: MethodChoice) => void;
}

/** Drawn wholly from the registry, so a new method and its options appear by themselves. */
export function MethodPicker({ label, methods, recommended, value, onChange }: Props) {
  const [showOptions, { toggle }] = useDisclosure(Object.keys(value.options).length > 0);
  const method = methods.find(({ name }) => name === value.name);
  return (
    <Stack gap="xs">
      <Select
        label={label}
        searchable
        maxDropdownHeight={380}
        data={groupsOf(methods, recommended)}
        value={value.name}
        onChange={(name) => name && onChange({ name, options: {} })}
      />
      {method && (
        <div>
          <Text>{method.summary}</Text>
          <Detail>Source: {method.source}</Detail>
        </div>
      )}
      {!!method?.options.length && (
        <Anchor component="button" type="button" ta="start" aria-expanded={showOptions} onClick={toggle}>
          {showOptions ? 'Hide options' : 'Show options'}
        </Anchor>
      )}
      {showOptions && method && (
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          {method.options.map((option) => (
            <OptionField
              key={`${method.name} ${option.name}`}
              option={option}
              value={value.options[option.name]}
              onChange={(changed) => onChange({ ...value, options: { ...value.options, [option.name]: changed } })}
            />
          ))}
        </SimpleGrid>
      )}
    </Stack>
  );
}

function groupsOf(methods: readonly Method[], recommended?: string) {
  const order = ['Recommended', ...Object.values(PURPOSES)];
  const rank = (group: string) => (order.includes(group) ? order.indexOf(group) : order.length);
  const groups = Map.groupBy(methods, ({ name, purpose }) =>
    name === recommended ? order[0] : (PURPOSES[purpose] ?? inWords(purpose)),
  );
  return [...groups]
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([group, members]) => ({ group, items: members.map(({ name, title }) => ({ value: name, label: title })) }));
}

interface FieldProps {
  readonly option: Method['options'][number];
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
}

function OptionField({ option, value = option.default, onChange }: FieldProps) {
  const { type, choices, minimum, maximum } = option;
  const field = { label: inWords(option.name), description: option.description };
  if (choices) {
    const data = choices.map((choice) => ({ value: String(choice), label: inWords(String(choice)) }));
    return (
      <Select
        {...field}
        data={data}
        value={String(value)}
        onChange={(text) => onChange(choices.find((choice) => String(choice) === text))}
      />
    );
  }
  if (type === 'boolean')
    return <Checkbox {...field} checked={value === true} onChange={({ target }) => onChange(target.checked)} />;
  if (type === 'string')
    return <TextInput {...field} value={String(value)} onChange={({ target }) => onChange(target.value)} />;
  return (
    <NumberInput
      {...field}
      allowDecimal={type !== 'integer'}
      min={minimum ?? undefined}
      max={maximum ?? undefined}
      placeholder={JSON.stringify(option.default)}
      defaultValue={typeof value === 'number' ? value : ''}
      onChange={(typed) => onChange(typed === '' ? undefined : Number(typed))}
    />
  );
}
