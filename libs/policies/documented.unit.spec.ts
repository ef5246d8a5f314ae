import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '#libs/common/package-root';
import { describeMethod } from './describe-method.js';
import { findMethod, methods } from './registry.js';

const read = (...steps) => readFileSync(packagePath('docs', ...steps), 'utf8');
const pages = readdirSync(packagePath('docs', 'methods'));
const text = [read('policies.md'), ...pages.map((page) => read('methods', page))].join('\n');

it('has a row for every method in a table of its family', () => {
  const firstCells = pages.flatMap((page) => read('methods', page).match(/^\|[^|]*/gm) ?? []).join();
  expect(methods.map(({ name }) => name).filter((name) => !firstCells.includes(`\`${name}\``))).toEqual([]);
});

it('links every family from the page on choosing a policy', () => {
  expect(pages.filter((page) => !read('policies.md').includes(`(methods/${page})`))).toEqual([]);
});

it('shows only options that their methods have', () => {
  const shown = [...text.matchAll(/`([a-z0-9-]+):(\w+=[^`]+)`/g)].flatMap(([, name, settings]) =>
    settings.split(',').map((setting) => [name, setting.split('=')[0]]),
  );
  const exists = ([name, option]) => describeMethod(findMethod(name)).options.some((one) => one.name === option);
  expect(shown.length).toBeGreaterThan(5);
  expect(shown.filter((one) => !exists(one))).toEqual([]);
});
