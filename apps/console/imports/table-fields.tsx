import { Anchor, FileInput, Stack, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { FileUp } from 'lucide-react';
import { ApiError } from '../api/client';
import { upload } from '../api/upload';
import type { DateOrder, DecimalMark } from '../generated/graphql';
import { ChoiceField } from '../ui/choice-field';
import { choicesOf, FieldRow } from '../ui/fields';

export const NO_TABLE = {
  file: null as File | null,
  encoding: '',
  decimalMark: '',
  dateOrder: '',
  sheet: '',
  columns: '',
};

export type Table = typeof NO_TABLE;

export function requireFile(file: File | null, field: string): Promise<string> {
  if (!file) throw new ApiError('BAD_USER_INPUT', 'choose a file', field);
  return upload(file);
}

/** Reads `a=b, c=d`. `form` says what a pair is, if one is not. */
export function parsePairs(text: string, field: string, form: string): unknown {
  const pairs = text
    .split(',')
    .filter((pair) => pair.trim())
    .map((pair) => pair.split(/=(.*)/, 2).map((side) => side.trim()));
  if (pairs.some(([, value]) => !value)) throw new ApiError('BAD_USER_INPUT', `write each as ${form}`, field);
  return Object.fromEntries(pairs);
}

/** Uploads the file, and returns the API's input for it. */
export async function tableInput({ file, encoding, decimalMark, dateOrder, sheet, columns }: Table, field: string) {
  const headings = parsePairs(columns, `${field}.columns`, 'field=heading');
  return {
    file: await requireFile(file, field),
    encoding: encoding || null,
    decimalMark: (decimalMark || null) as DecimalMark | null,
    ...(dateOrder && { dateOrder: dateOrder as DateOrder }),
    sheet: sheet || null,
    columns: headings,
  };
}

export function FileField(props: {
  label: string;
  description?: string;
  accept: string;
  value?: File | null;
  onChange: (file: File | null) => void;
}) {
  return (
    <FileInput
      placeholder="Choose a file"
      leftSection={<FileUp size={16} />}
      clearable
      fileInputProps={{ 'aria-label': `${props.label} file` }}
      {...props}
    />
  );
}

interface Props {
  readonly label: string;
  readonly description: string;
  /** The table has dates in it. */
  readonly dated?: boolean;
  readonly value?: Table;
  readonly onChange: (table: Table) => void;
}

/** A CSV file or workbook. Berth works out how to read it, and says so when it needs one of the hints. */
export function TableFields({ label, description, dated, value = NO_TABLE, onChange }: Props) {
  const [hinting, { toggle }] = useDisclosure();
  const hint = (name: Exclude<keyof Table, 'file'>) => ({
    value: value[name],
    onChange: (text: string) => onChange({ ...value, [name]: text }),
  });
  return (
    <Stack gap={6}>
      <FileField
        label={label}
        description={description}
        accept=".csv,.tsv,.txt,.xlsx"
        value={value.file}
        onChange={(file) => onChange({ ...value, file })}
      />
      {value.file && (
        <Anchor component="button" type="button" ta="start" aria-expanded={hinting} onClick={toggle}>
          How to read this file
        </Anchor>
      )}
      {value.file && hinting && (
        <>
          <FieldRow>
            <ChoiceField label="Encoding" placeholder="windows-1252" {...hint('encoding')} />
            <ChoiceField
              label="Decimal mark"
              placeholder="Detect"
              choices={choicesOf(['POINT', 'COMMA'])}
              {...hint('decimalMark')}
            />
            {dated && (
              <ChoiceField
                label="Dates"
                placeholder="Detect"
                choices={choicesOf(['DAY_FIRST', 'MONTH_FIRST'])}
                {...hint('dateOrder')}
              />
            )}
            <ChoiceField label="Sheet" {...hint('sheet')} />
          </FieldRow>
          <TextInput
            label="Column headings"
            placeholder="price=Tarif, from=Origine"
            value={value.columns}
            onChange={({ target }) => hint('columns').onChange(target.value)}
          />
        </>
      )}
    </Stack>
  );
}
