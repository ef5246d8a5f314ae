import { expect, it } from 'vitest';
import { HOUR } from '#libs/common/clock';
import { controlsStatus } from './controls-status.js';

const controls = { settingsVersion: 2, plannedAt: HOUR, replanAt: [5 * HOUR] };
const planned = { policy: { name: 'dlp' }, forecast: {}, settingsVersion: 2, controls };

it.each([
  ['controls that follow the settings', {}, undefined, 2, 'CURRENT'],
  ['a layout that changed before the plan', {}, HOUR - 1, 2, 'CURRENT'],
  ['a layout that changed after it', {}, HOUR + 1, 2, 'STALE'],
  ['a scheduled plan that is overdue', {}, undefined, 6, 'STALE'],
  ['newer settings', { settingsVersion: 3 }, undefined, 2, 'STALE'],
  ['no forecast', { forecast: undefined, controls: undefined }, undefined, 2, 'NEEDS_FORECAST'],
])('reports %s', (_, changes, relaidAt, hours, status) => {
  expect(controlsStatus({ ...planned, ...changes } as never, [{ terms: { relaidAt } } as never], hours * HOUR)).toBe(
    status,
  );
});
