import { expect, it } from 'vitest';
import { TargetPolicy } from './target-policy.js';

// The policy only compares addresses. Nothing here resolves a name or opens a connection.
const strict = new TargetPolicy([]);

it.each([
  '127.0.0.1',
  '0.0.0.0',
  '10.1.2.3',
  '172.31.0.1',
  '192.168.0.1',
  '169.254.1.1',
  '100.64.0.1',
  '198.18.0.1',
  '224.0.0.1',
  '255.255.255.255',
  '::',
  '::1',
  'fe80::1',
  'fd00::1',
  'ff02::1',
  '::ffff:10.0.0.1',
  '::a00:1',
  '64:ff9b::a00:1',
  '2002:a00:1::',
  'fec0::1',
])('refuses %s', (address) => {
  expect(strict.objection(address, 'https:')).toMatch(/not a public address/);
});

it.each(['172.32.0.1', '2a00::1'])('lets %s be reached over https only', (address) => {
  expect(strict.objection(address, 'https:')).toBeUndefined();
  expect(strict.objection(address, 'http:')).toMatch(/must use https/);
});

it.each(['2130706433', '0x7f.1', '127.1', '[::ffff:127.0.0.1]'])('sees loopback in the host %s', (host) => {
  expect(strict.objectionToUrl(new URL(`https://${host}/`))).toMatch(/not a public address/);
});

it('allows the networks that it is given, and no others', () => {
  const policy = new TargetPolicy(['10.1.0.0/16', '::1/128']);
  const allowed = (address) => policy.objection(address, 'http:') === undefined;
  expect(['10.1.2.3', '::ffff:10.1.2.3', '::1', '10.2.0.1', '127.0.0.1'].map(allowed)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
