import { Download } from 'lucide-react';
import { ActionButton } from './action-button';

/** Saves CSV that the API has already made safe for a spreadsheet. */
export function DownloadButton({ name, csv }: { name: string; csv: () => Promise<string> }) {
  async function save() {
    const href = URL.createObjectURL(new Blob([await csv()], { type: 'text/csv' }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  }
  return (
    <ActionButton label="Download CSV" variant="default" size="xs" leftSection={<Download size={14} />} run={save} />
  );
}
