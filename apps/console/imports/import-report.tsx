import { graphql } from '../generated';
import type { ImportReportDetailsFragment } from '../generated/graphql';
import { DataTable } from '../ui/data-table';
import { inWords, number } from '../ui/format';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';

export const IMPORT_REPORT = graphql(`
  fragment ImportReportDetails on ImportReport {
    dryRun
    summary
    warnings
    counts {
      name
      value
    }
  }
`);

export function ImportReport({ dryRun, summary, counts, warnings }: ImportReportDetailsFragment) {
  return (
    <>
      <Notice tone={dryRun ? 'info' : 'good'}>{summary}</Notice>
      <Stats>
        {counts.map(({ name, value }) => (
          <Stat key={name} label={inWords(name)} value={number(value, 1)} />
        ))}
      </Stats>
      {warnings.length > 0 && (
        <Panel flush>
          <DataTable
            label="Warnings"
            rows={warnings.map((text) => ({ text }))}
            columns={[{ title: 'Left out or assumed', cell: ({ text }) => text }]}
          />
        </Panel>
      )}
    </>
  );
}
