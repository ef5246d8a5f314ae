import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const docs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((name) => join('docs', name));
const pages = ['README.md', ...docs.filter((path) => path.endsWith('.md'))];

const prose = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [
    ...prose(page)
      .replace(/`[^`]+`/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
  ].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const resolves = ({ target, anchor }) => existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
  expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
});

it.each(pages)('%s names only source files that exist', (page) => {
  const named = [...prose(page).matchAll(/`((?:apps|bench|examples|libs|scripts|test)\/[\w./-]+)`/g)];
  expect(named.map(([, path]) => path).filter((path) => !existsSync(path))).toEqual([]);
});

it('lists every page in the README, and every family of methods under policies', () => {
  const listed = (page) => {
    const index = page.startsWith('docs/methods/') ? 'docs/policies.md' : 'README.md';
    return linksOf(index).some(({ target }) => target === page);
  };
  expect(pages.slice(1).filter((page) => !listed(page))).toEqual([]);
});
