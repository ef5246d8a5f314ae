import { Select, type SelectProps, TextInput, type TextInputProps } from '@mantine/core';

type Props = Pick<TextInputProps, 'label' | 'error' | 'required' | 'placeholder' | 'aria-label' | 'type'> & {
  readonly choices?: SelectProps['data'];
  readonly value?: string;
  readonly onChange: (value: string) => void;
};

/** A select if the choices are known, and free text if not. Empty means that nothing is chosen. */
export function ChoiceField({ choices, value = '', onChange, type, ...input }: Props) {
  if (!choices)
    return <TextInput {...input} type={type} value={value} onChange={({ target }) => onChange(target.value)} />;
  return (
    <Select
      {...input}
      data={choices}
      searchable={choices.length > 8}
      clearable={!input.required}
      value={value || null}
      onChange={(chosen) => onChange(chosen ?? '')}
    />
  );
}
