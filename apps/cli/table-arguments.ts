import { type Command, InvalidArgumentError, Option } from 'commander';
import type { TableOptions } from '#libs/importers/tables/table-options';

export type TableFlags = Omit<TableOptions, 'columns'> & { readonly column?: Record<string, string> };

/** The options that the table reader's messages refer to. */
export function addTableOptions(command: Command): Command {
  return command
    .optionsGroup('When the table is ambiguous or has other headings:')
    .option('--column <field=heading>', 'read a field from the column with this heading (repeatable)', mapping)
    .option('--encoding <name>', 'of a text file that is not Unicode, such as windows-1252')
    .addOption(new Option('--decimal-mark <mark>', 'how to read 1.250').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2025').choices(['day-first', 'month-first']))
    .option('--sheet <name>', 'of a workbook')
    .optionsGroup('Options:');
}

export function tableOptionsOf({ column, encoding, decimalMark, dateOrder, sheet }: TableFlags): TableOptions {
  return { columns: column, encoding, decimalMark, dateOrder, sheet };
}

function mapping(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, heading] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError('Expected a field and a heading, such as price=Tarif.');
  return { ...earlier, [field]: heading };
}
