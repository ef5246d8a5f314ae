import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { Client } from './support/client.js';
import { createDatabase } from './support/database.js';
import { launch } from './support/process.js';

const BERTH = `berth() { node ${JSON.stringify(resolve('dist/apps/cli/main.js'))} "$@"; }`;

/**
 * Does what a tutorial says, block by block, and returns what its commands printed. JSON straight after GraphQL is the
 * answer, for which a query may be repeated. An id under an alias becomes a variable, in GraphQL and in the shell.
 */
async function follow(page, variables = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'berth-tutorial-'));
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  const database = await createDatabase();
  onTestFinished(async () => (rmSync(cwd, { recursive: true }), await database.drop()));
  const settings = { DATABASE_URL: database.url };
  let api;
  let printed = '';

  const blocks = readFileSync(`docs/tutorials/${page}`, 'utf8').matchAll(
    /```(\w+)\n([^`]+)```(?:\s+```json\n([^`]+)```)?/g,
  );
  for (const [, language, code, answer] of blocks) {
    if (language === 'graphql') {
      const ask = async () => {
        const { data, errors } = await api.send(code, variables);
        expect(errors, code).toBeUndefined();
        for (const [, alias] of code.matchAll(/(\w+): id$/gm)) variables[alias] = Object.values(data)[0][alias];
        return data;
      };
      if (!answer) await ask();
      else if (code.startsWith('query')) await expect.poll(ask, { interval: 250 }).toEqual(JSON.parse(answer));
      else expect(await ask()).toEqual(JSON.parse(answer));
    } else if (code.endsWith(' berth serve\n')) {
      api = new Client((await launch(['serve'], settings)).url);
    } else if (language === 'sh') {
      const env = { ...process.env, ...settings, ...variables };
      printed += (await promisify(execFile)('bash', ['-euc', `${BERTH}\n${code}`], { cwd, env })).stdout;
    }
  }
  return { api, printed, variables };
}

it('takes a train from nothing to a what-if', async () => {
  const { api, variables } = await follow('rail.md');
  const [firstCome, policy] = (
    await api.result(variables.job, '... on WhatIfResult { policies { loadFactor revenue { amount } } }')
  ).policies;
  expect(firstCome.revenue.amount / 500).toBeCloseTo(1, 1);
  expect(policy.revenue.amount / 865).toBeCloseTo(1, 1);
  expect(policy.loadFactor).toBeLessThan(firstCome.loadFactor);
});

it('takes a hotel from its history to live sales', async () => {
  const today = Math.floor(Date.now() / DAY);
  // Day 1 was a Friday.
  const friday = today + 35 - ((today + 6) % 7);
  const dates = { from: dateOfDay(today - 90), friday: dateOfDay(friday), sunday: dateOfDay(friday + 2) };
  const { printed } = await follow('hotel.md', dates);
  const [firstCome, policy, hindsight] = ['first-come', 'expected-value', 'hindsight'].map((row) =>
    Number(new RegExp(`^${row} +([\\d,]+)`, 'm').exec(printed)[1].replaceAll(',', '')),
  );
  expect(policy).toBeGreaterThan(firstCome);
  expect(policy).toBeLessThan(hindsight);
});
