import { describe, expect, it } from 'vitest';
import { berth, berthJson } from './support/berth-cli.js';

const file = 'examples/two-legs.json';

describe('the commands that need no database', () => {
  it('lists the methods', async () => {
    const { methods } = await berthJson(['methods']);
    expect(methods.find(({ name }) => name === 'irt')).toMatchObject({ live: true, source: expect.any(String) });
    expect(methods.find(({ name }) => name === 'hindsight').live).toBe(false);
  });

  it('solves with options', async () => {
    const solved = await berthJson(['solve', file, '--method', 'dlp:solves=2']);
    expect(solved).toMatchObject({ bound: expect.closeTo(1173), options: { solves: 2 } });
  });

  it('simulates to the same figures on one thread and on three', async () => {
    const command = ['simulate', file, '--policy', 'first-come', '--policy', 'irt', '--runs', '80', '--hindsight'];
    const alone = await berthJson([...command, '--threads', '1']);
    expect(await berthJson([...command, '--threads', '3'])).toEqual(alone);
    expect(alone.results[1].gain.low).toBeGreaterThan(0);
  });

  it.each([
    [['solve', 'absent.json', '--method', 'dlp'], 'absent.json: cannot be read'],
    [['solve', file, '--method', 'first-come'], 'gives no bound'],
    [['simulate', file, '--policy', 'dlp:solves=0'], 'options.solves'],
    [['reproduce', 'nobody-1900'], 'there is no study'],
  ])('refuses %j in one line', async (command, message) => {
    const { status, stdout, stderr } = await berth(command);
    expect({ status, stdout, lines: stderr.trim().split('\n') }).toEqual({
      status: 1,
      stdout: '',
      lines: [expect.stringContaining(message)],
    });
  });
});
