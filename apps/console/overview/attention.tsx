import { Stack } from '@mantine/core';
import { graphql } from '../generated';
import type { AttentionQuery } from '../generated/graphql';
import { nameOf, pathOf } from '../inventories/inventory';
import { jobTitle } from '../jobs/job';
import { jobPath } from '../jobs/start';
import { counted, day, percent } from '../ui/format';
import { Notice } from '../ui/notice';
import { Detail, Panel, TextLink } from '../ui/page';
import type { Tone } from '../ui/status';

export const ATTENTION = graphql(`
  query Attention {
    inventories(first: 100) {
      nextCursor
      nodes {
        unseated
        inventory {
          ...InventoryName
          ... on Property {
            nightsAtRisk {
              date
              chance
            }
          }
        }
        network {
          status
        }
      }
    }
    jobs(status: FAILED, first: 10) {
      nodes {
        id
        kind
        error
      }
    }
  }
`);

interface Concern {
  readonly tone: Tone;
  readonly subject: string;
  readonly to: string;
  readonly text: string;
}

/** The most urgent first. */
function concernsOf({ inventories: { nodes }, jobs }: AttentionQuery): Concern[] {
  const unseated = nodes
    .filter(({ unseated }) => unseated > 0)
    .map(({ inventory, unseated }): Concern => {
      return {
        tone: 'bad',
        subject: nameOf(inventory),
        to: `${pathOf(inventory)}/disruption`,
        text: `${counted(unseated, 'party has', 'parties have')} no place.`,
      };
    });
  const atRisk = nodes.flatMap(({ inventory }): Concern[] => {
    const nights = 'nightsAtRisk' in inventory ? inventory.nightsAtRisk : [];
    if (nights.length === 0) return [];
    const worst = nights.reduce((a, b) => (b.chance > a.chance ? b : a));
    const text = `${counted(new Set(nights.map(({ date }) => date)).size, 'night is', 'nights are')} overbooked. The highest chance of turning a guest away is ${percent(worst.chance)}, on ${day(worst.date)}.`;
    return [{ tone: 'warning', subject: nameOf(inventory), to: pathOf(inventory), text }];
  });
  const failed = jobs.nodes.map(({ id, kind, error }): Concern => {
    return {
      tone: 'warning',
      subject: jobTitle(kind),
      to: jobPath(id),
      text: `The job failed. ${error?.slice(0, 120) ?? ''}`,
    };
  });
  const unplanned = nodes
    .filter(({ network }) => network.status !== 'CURRENT')
    .map(({ inventory, network }): Concern => {
      const [tab, text] =
        network.status === 'STALE'
          ? ['policy', 'Its controls are out of date.']
          : ['forecast', 'Its policy needs a forecast.'];
      return { tone: 'warning', subject: nameOf(inventory), to: `/revenue/${inventory.id}/${tab}`, text };
    });
  return [...unseated, ...atRisk, ...failed, ...unplanned];
}

export function Attention(state: AttentionQuery) {
  const concerns = concernsOf(state);
  return (
    <Panel title="Needs attention">
      <Stack gap="xs" mah={270} style={{ overflowY: 'auto' }}>
        {concerns.length === 0 && (
          <Notice tone="good">Nothing. Controls are current, no job has failed, and everyone has a place.</Notice>
        )}
        {concerns.map(({ tone, subject, to, text }) => (
          <Notice key={to} tone={tone}>
            <TextLink to={to}>{subject}</TextLink>
            <div>{text}</div>
          </Notice>
        ))}
        {state.inventories.nextCursor && <Detail>Of the first {state.inventories.nodes.length} on sale.</Detail>}
      </Stack>
    </Panel>
  );
}
