import { Code, Spoiler, Stack, Text } from '@mantine/core';
import { graphql } from '../generated';
import type {
  ChoiceEstimateDetailsFragment,
  DecisionAuditDetailsFragment,
  ForecastReportDetailsFragment,
  SolveDetailsFragment,
} from '../generated/graphql';
import { DataTable } from '../ui/data-table';
import { change, counted, minorUnits, number, percent } from '../ui/format';
import { Notice } from '../ui/notice';
import { Panel } from '../ui/page';
import { Stat, Stats } from '../ui/stats';
import { useMethods } from './methods';

export const ANALYSIS_RESULTS = graphql(`
  fragment SolveDetails on SolveResult {
    limit: bound
    details
    method {
      name
    }
  }

  fragment DecisionAuditDetails on DecisionAudit {
    decisions
    reproduced
    unchecked
    differingEventIds
  }

  fragment ChoiceEstimateDetails on ChoiceEstimate {
    shoppers
    purchases
    segments
  }

  fragment ForecastReportDetails on ForecastReport {
    services
    priceResponse
    accuracy {
      daysAhead
      forecasts
      error
      bias
      lastYearError
    }
    cancellations {
      daysAhead
      cancellation
      noShow
    }
  }
`);

export function SolveResult({
  method: { name },
  limit,
  details,
  currency,
}: SolveDetailsFragment & { currency?: string }) {
  const method = useMethods().data?.find((one) => one.name === name);
  const isRevenue = !!method && method.purpose !== 'analysis';
  const worst = name === 'worst-case' && (details as WorstCaseDetails);
  return (
    <Panel title={method?.title ?? name} about={method?.summary}>
      <Stack>
        {worst && currency ? (
          <WorstCase {...worst} currency={currency} />
        ) : (
          <Stat
            label={isRevenue ? 'From now on, no policy can expect more than' : 'Proven limit'}
            value={isRevenue && currency ? minorUnits(limit, currency) : number(limit, 2)}
          />
        )}
        {!!details && (
          <Spoiler maxHeight={0} showLabel="Show the technical details" hideLabel="Hide them">
            <Code block style={{ whiteSpace: 'pre-wrap' }}>
              {JSON.stringify(details, null, 2)}
            </Code>
          </Spoiler>
        )}
      </Stack>
    </Panel>
  );
}

interface WorstCaseDetails {
  readonly limits: string;
  readonly mostRegret: number;
  readonly leastRevenue: number;
  readonly caveat: string;
}

const JUDGED: Partial<Record<string, string>> = {
  given: 'For the limits given.',
  'in force': 'For the limits in force.',
};

function WorstCase({ limits, mostRegret, leastRevenue, caveat, currency }: WorstCaseDetails & { currency: string }) {
  return (
    <>
      <Stats>
        <Stat label="Still to be earned, at least" value={minorUnits(leastRevenue, currency)} />
        <Stat label="Short of hindsight by at most" value={minorUnits(mostRegret, currency)} />
      </Stats>
      <Text c="dimmed">
        {JUDGED[limits] ?? 'No limits are in force, so this is for the least-regret ones.'} {caveat}
      </Text>
    </>
  );
}

export function DecisionAudit({ decisions, reproduced, unchecked, differingEventIds }: DecisionAuditDetailsFragment) {
  return (
    <Notice tone={differingEventIds.length > 0 ? 'bad' : 'good'}>
      {number(reproduced)} of {counted(decisions, 'decision')} came out the same.{' '}
      {unchecked > 0 && `${number(unchecked)} could not be checked. `}
      {differingEventIds.length > 0 && `These events came out otherwise: ${differingEventIds.join(', ')}.`}
    </Notice>
  );
}

export function ChoiceEstimate({ shoppers, purchases, segments }: ChoiceEstimateDetailsFragment) {
  return (
    <Stats>
      <Stat label="Shoppers studied" value={number(shoppers)} />
      <Stat label="Of whom bought" value={number(purchases)} />
      <Stat label="Segments now in the forecast" value={number(segments)} />
    </Stats>
  );
}

export function ForecastReport({ services, accuracy, cancellations, priceResponse }: ForecastReportDetailsFragment) {
  const ahead = {
    title: 'Made up to',
    cell: ({ daysAhead }: { daysAhead: number }) => `${counted(daysAhead, 'day')} ahead`,
  };
  return (
    <>
      <Panel
        flush
        title="How far out the forecasts would have been"
        about={`On ${counted(services, 'finished departure or day', 'finished departures or days')}.`}
      >
        <DataTable
          label="Accuracy"
          rows={accuracy}
          columns={[
            ahead,
            { title: 'Forecasts', end: true, cell: ({ forecasts }) => number(forecasts) },
            { title: 'Error', end: true, cell: ({ error }) => percent(error) },
            { title: 'Too high by', end: true, cell: ({ bias }) => change(bias) },
            {
              title: 'Error of copying last year',
              end: true,
              cell: ({ lastYearError }) => lastYearError !== null && percent(lastYearError),
            },
          ]}
        />
      </Panel>
      <Panel flush title="Bookings that fall away">
        <DataTable
          label="Cancellations"
          rows={cancellations}
          columns={[
            ahead,
            { title: 'Cancel', end: true, cell: ({ cancellation }) => percent(cancellation, 1) },
            { title: 'Do not show', end: true, cell: ({ noShow }) => percent(noShow, 1) },
          ]}
        />
      </Panel>
      <Panel title="Response to price">
        <Text>{priceResponse}</Text>
      </Panel>
    </>
  );
}
