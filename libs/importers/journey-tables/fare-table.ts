import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import { amount, optional, text } from '../tables/columns.js';
import type { InputFile } from '../tables/input-file.js';
import { readTable } from '../tables/read-table.js';
import { quote } from '../tables/sheet.js';
import type { TableOptions } from '../tables/table-options.js';
import type { Station } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';
import { JOURNEY_COLUMNS, type JourneyRow, nameKey } from './journey-row.js';
import { StationFinder } from './station-finder.js';

export interface TableFare extends JourneyRow {
  readonly carrier?: string;
  /** In minor units, ascending. Rows that differ only in price are the steps of one fare. */
  readonly prices: readonly number[];
}

export interface FareTableOptions extends TableOptions {
  readonly currency: string;
  /** All of them by default. */
  readonly onlyFamilies?: readonly string[];
}

const columnsIn = (currency: string) => ({
  ...JOURNEY_COLUMNS,
  price: amount(
    currency,
    'price',
    'fare',
    `fare ${currency}`,
    `price ${currency}`,
    'minimum price',
    'Prix minimum',
    'prix',
  ),
  maximumPrice: optional(amount(currency, 'maximum price', 'Prix maximum')),
  currency: optional(text('currency')),
  carrier: optional(text('carrier', 'Transporteur')),
});

export async function readFareTable(
  file: InputFile,
  stations: readonly Station[],
  { currency, onlyFamilies: families = [], ...options }: FareTableOptions,
  warnings: Warnings,
): Promise<TableFare[]> {
  const finder = new StationFinder(stations);
  const spellings = new Spellings();
  const seenFamilies = new Set<string>();
  const fares = new Map<string, TableFare>();
  const report = await readTable(file, { columns: columnsIn(currency) }, options, (values, row) => {
    const { price, maximumPrice = price } = values;
    if (values.currency && values.currency.toUpperCase() !== currency) {
      throw new InputError(
        'currency',
        `is ${values.currency}, but the table is being read in ${currency} (--currency)`,
      );
    }
    if (maximumPrice < price) throw new InputError('maximumPrice', `${maximumPrice} is below the price of ${price}`);
    const prices = [
      parseMoney(String(price), currency, 'price'),
      parseMoney(String(maximumPrice), currency, 'maximumPrice'),
    ];
    const [travelClass, family, carrier, route] = [values.travelClass, values.family, values.carrier, values.route].map(
      (name) => spellings.first(name),
    );
    if (family) seenFamilies.add(family);
    if (families.length && !families.some((wanted) => nameKey(wanted) === nameKey(family ?? ''))) return;
    const journey = finder.journey(values, row);
    if (!journey) return;
    if (price === 0) warnings.aboutRow(file.name, row, 'this fare is free, and is sold so');
    const fare = { ...journey, travelClass, family, carrier, route };
    const key = JSON.stringify(fare);
    fares.set(key, {
      ...fare,
      prices: [...new Set([...(fares.get(key)?.prices ?? []), ...prices])].sort((a, b) => a - b),
    });
  });
  const unknown = families.find((wanted) => ![...seenFamilies].some((family) => nameKey(family) === nameKey(wanted)));
  if (unknown !== undefined) {
    throw new InputError(
      file.name,
      `has no fare family ${quote(unknown)}, only ${[...seenFamilies].map(quote).join(', ')}`,
    );
  }
  warnings.aboutSkipped(file.name, report);
  finder.reportStrangers(file.name, warnings);
  return [...fares.values()];
}

/** Each name as it was first spelt. */
class Spellings {
  private readonly byFolded = new Map<string, string>();

  first(name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    const key = nameKey(name);
    if (!this.byFolded.has(key)) this.byFolded.set(key, name);
    return this.byFolded.get(key);
  }
}
