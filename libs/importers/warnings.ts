import { groupBy } from '#libs/common/arrays';
import type { TableReport } from './tables/read-table.js';

const MOST_PER_TOPIC = 200;

/** What an import left out or had to assume. A flood on one topic is cut short, so that it cannot bury the others. */
export class Warnings {
  private readonly topics = new Map<string, { shown: string[]; more: number }>();

  add(topic: string, message: string): void {
    const entry = this.topics.get(topic) ?? { shown: [], more: 0 };
    this.topics.set(topic, entry);
    if (entry.shown.length < MOST_PER_TOPIC) entry.shown.push(message);
    else entry.more++;
  }

  aboutFile(file: string, message: string): void {
    this.add(file, `${file}: ${message}`);
  }

  aboutRow(file: string, row: number, message: string): void {
    this.add(file, `${file}, row ${row}: ${message}`);
  }

  aboutSkipped(file: string, { skipped }: TableReport): void {
    for (const message of byReason(file, skipped)) this.add(file, message);
  }

  on(topic: string): readonly string[] {
    return this.topics.get(topic)?.shown ?? [];
  }

  list(): string[] {
    return [...this.topics].flatMap(([topic, { shown, more }]) =>
      more ? [...shown, `${topic}: ${more} more`] : shown,
    );
  }
}

/** Names every row, however many there are. */
export function byReason(file: string, skipped: TableReport['skipped']): string[] {
  return Array.from(
    groupBy(skipped, ({ reason }) => reason),
    ([reason, rows]) => {
      return `${file}, ${rows.length === 1 ? 'row' : 'rows'} ${rows.map(({ row }) => row).join(', ')}: ${reason}`;
    },
  );
}
