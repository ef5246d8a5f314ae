import { z } from 'zod';
import { optional, orDefault, text } from '#libs/common/fields';
import { attach, type Attachment } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import { insertInto } from '#libs/event-store/rows';

export const contactInput = z.object({
  contact: optional(z.object({ name: text(), email: optional(z.email().max(254)), phone: optional(text(50)) })),
  passengers: orDefault(z.array(text()).max(1000), []),
});

/** Personal details. They are kept out of the log, so that they can be erased while it stays whole. */
export type PersonalDetails = z.output<typeof contactInput>;

const insertDetails = insertInto('booking_contact', { booking_id: 'uuid', contact: 'jsonb', names: 'text' });

export function contactAttachments(bookingId: string, { contact, passengers }: PersonalDetails): Attachment[] {
  const names = [...(contact ? [contact.name] : []), ...passengers];
  if (names.length === 0) return [];
  return [
    attach(insertDetails, {
      booking_id: bookingId,
      contact: { contact, passengers },
      names: foldName(names.join('\n')),
    }),
  ];
}

/** Names are searched without regard to case or accents. */
export function foldName(name: string): string {
  return name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

export async function readPersonalDetails(
  sql: Sql,
  bookingIds: readonly string[],
): Promise<Map<string, PersonalDetails>> {
  const { rows } = await sql.query<{ booking_id: string; contact: PersonalDetails }>(
    'SELECT booking_id, contact FROM booking_contact WHERE booking_id = ANY ($1)',
    [bookingIds],
  );
  return new Map(rows.map((row) => [row.booking_id, row.contact]));
}

/** Says whether there was anything to erase. */
export async function erasePersonalDetails(sql: Sql, bookingId: string): Promise<boolean> {
  const { rowCount } = await sql.query('DELETE FROM booking_contact WHERE booking_id = $1', [bookingId]);
  return rowCount === 1;
}
