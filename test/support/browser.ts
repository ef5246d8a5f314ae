import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import type { Client } from './client.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
export const PASSWORD = 'a long enough password';

const executablePath =
  process.env.BERTH_CHROMIUM ||
  NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

/** For `describe.skipIf`. CI never skips. */
export const noBrowser = !executablePath;
if (noBrowser) {
  const problem = 'Chromium is not on PATH, and BERTH_CHROMIUM is not set';
  if (process.env.CI) throw new Error(problem);
  process.stderr.write(`\n*** THE CONSOLE'S BROWSER TESTS ARE SKIPPED: ${problem}. ***\n\n`);
}

/** A browser for the console that `api` serves, until the test file ends. Call it at the top of the file. */
export async function startBrowser(api: Client) {
  const browser = noBrowser
    ? undefined
    : await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  afterAll(() => browser?.close());
  let users = 0;

  /** A page that nobody is signed in to. The test fails on any error in the browser's console that is not `expected`. */
  async function newPage(expected?: RegExp): Promise<Page> {
    const context = await browser!.newContext({
      baseURL: api.url,
      locale: 'en-GB',
      timezoneId: 'UTC',
      reducedMotion: 'reduce',
      viewport: { width: 1280, height: 900 },
    });
    const page = await context.newPage();
    page.setDefaultTimeout(30_000);
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail')
        await page.screenshot({ path: `test/screenshots/${task.name.replace(/\W+/g, '-')}.png`, fullPage: true });
      await context.close();
      expect(errors.filter((error) => !expected?.test(error))).toEqual([]);
    });
    return page;
  }

  /** Opens `path` as a new user of that role. */
  async function open(path: string, role = 'ADMINISTRATOR'): Promise<Page> {
    const credentials = { username: `user-${++users}`, password: PASSWORD };
    await api.mutate('createUser', { ...credentials, role }, 'id');
    const page = await newPage();
    await page.request.post('/session', { headers: { 'x-berth-console': '1' }, data: credentials });
    await page.goto(path);
    return page;
  }
  return { newPage, open };
}

export const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).last().click();
export const follow = (page: Page, name: string | RegExp) =>
  page.getByRole('link', { name, exact: true }).last().click();
export const see = (page: Page, text: string | RegExp) =>
  page.getByText(text).filter({ visible: true }).first().waitFor();

/** A field by its label, with or without the star of a required one. */
export function field(page: Page, label: string) {
  const exactly = new RegExp(`^${label.replace(/[^\w ]/g, '\\$&')}( \\*)?$`);
  return page.getByLabel(exactly).and(page.locator('input, textarea')).last();
}

export async function fill(page: Page, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

export async function choose(page: Page, label: string, option: string | RegExp): Promise<void> {
  await field(page, label).click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

/** Goes to an address as the back button does, which is much quicker than loading the console again. */
export async function visit(page: Page, address: string): Promise<void> {
  await page.locator('main h1').waitFor();
  const before = await page.locator('main').innerText();
  await page.evaluate(
    `history.pushState({}, '', ${JSON.stringify(address)}); dispatchEvent(new PopStateEvent('popstate'))`,
  );
  await expect.poll(() => page.locator('main').innerText()).not.toBe(before);
}

/** Fails on any serious or critical finding of axe in what is on the page now. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'detached' });
  if (!(await page.evaluate('!!window.axe'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ['violations'] })`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
  ).toEqual([]);
}
