import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { describe, expect, it } from 'vitest';
import { readSchemaSource } from '#apps/api/graphql/graphql-options';
import { enforcePermissions } from '#apps/api/graphql/permissions';
import { PERMISSIONS } from '#libs/access/roles';
import { HOUR } from '#libs/common/clock';
import { Client } from './support/client.js';
import { setClock } from './support/clock.js';
import { startBerth } from './support/server.js';

const { api, url, sql, databaseUrl } = await startBerth({ worker: false });
const elsewhere = await startBerth({ databaseUrl, worker: false });

/** The least literal that is valid for a type. */
function literal(type): string {
  const inner = getNullableType(type);
  if (isListType(inner)) return '[]';
  if (isEnumType(inner)) return inner.getValues()[0].name;
  if (isInputObjectType(inner)) return `{ ${required(Object.values(inner.getFields()))} }`;
  return { Int: '1', Float: '1', Boolean: 'true' }[inner.name] ?? '"x"';
}
const required = (fields) =>
  fields
    .filter(({ type, defaultValue }) => isNonNullType(type) && defaultValue === undefined)
    .map(({ name, type }) => `${name}: ${literal(type)}`)
    .join(', ');

describe('every operation', async () => {
  const declared = buildSchema(readSchemaSource());
  const served = buildClientSchema({ __schema: await api.run(getIntrospectionQuery()) });
  const operations = (['query', 'mutation'] as const).flatMap((kind) =>
    Object.values(served.getRootType(kind).getFields()).map(({ name, args, type }) => {
      const [directive] = declared
        .getRootType(kind)
        .getFields()
        [name].astNode.directives.filter((one) => one.name.value === 'requires');
      const call = `${name}${required(args) && `(${required(args)})`} ${isLeafType(getNamedType(type)) ? '' : '{ __typename }'}`;
      return { kind, name, query: `${kind} { ${call} }`, permission: directive.arguments[0].value.value };
    }),
  );

  it('turns strangers away', async () => {
    for (const { query } of [...operations, { query: '{ __schema { types { name } } }' }]) {
      expect(await new Client(url, 'wrong').send(query), query).toMatchObject({
        status: 401,
        errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
      });
    }
    expect((await fetch(`${url}/graphql?query={viewer{name}}`)).status).toBe(401);
  });

  it.each(Object.keys(PERMISSIONS))(
    'lets %s in exactly where it has the permission, and never breaks',
    async (role) => {
      const client = await api.as(role);
      for (const { query, permission } of operations) {
        const code = (await client.send(query)).errors?.[0].extensions.code;
        if (PERMISSIONS[role].includes(permission)) expect([undefined, 'BAD_USER_INPUT'], query).toContain(code);
        else expect(code, query).toBe('FORBIDDEN');
      }
    },
  );

  it('that changes anything is closed to a read-only user', () => {
    const open = operations.filter(
      ({ kind, permission }) => kind === 'mutation' && PERMISSIONS.READ_ONLY.includes(permission),
    );
    expect(open.map(({ name }) => name)).toEqual([]);
  });

  it('must name a permission, or the server will not start', () => {
    const schema = buildSchema(`${readSchemaSource()}\nextend type Subscription { forgotten: ID }`);
    expect(() => enforcePermissions(schema)).toThrow('Subscription.forgotten has no @requires');
  });
});

describe('a channel', () => {
  it('sees and changes only its own bookings', async () => {
    const [ours, theirs] = [await api.as('CHANNEL'), await api.as('CHANNEL')];
    const id = await api.createDeparture();
    const booking = await ours.book(id, 'A', 'B', 1, { contact: { name: 'A Customer' } });
    expect(await theirs.booking(booking.id)).toBeNull();
    expect(await theirs.run(`{ bookings(reference: "${booking.reference}") { nodes { id } } }`)).toEqual({ nodes: [] });
    await expect(theirs.cancel(booking.id)).rejects.toMatchObject({ field: 'bookingId' });
    await expect(theirs.run(`mutation { erasePersonalDetails(bookingId: "${booking.id}") }`)).rejects.toMatchObject({
      field: 'bookingId',
    });
    expect((await api.booking(booking.id, 'contact { name }')).contact).toEqual({ name: 'A Customer' });

    await expect(ours.booking(booking.id, 'history { data }')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    for (const field of ['revenue { amount }', 'network { id }', 'seatClaims { bookingId }']) {
      await expect(ours.departure(id, field)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    }
  });

  it('has a key that is stored hashed, and stops working in every process when it is revoked', async () => {
    const { key, secret } = await api.mutate('createApiKey', { name: 'short-lived' }, 'key { id } secret');
    expect(JSON.stringify(await sql('SELECT * FROM api_key'))).not.toContain(secret);
    const [here, there] = [new Client(url, secret), new Client(elsewhere.url, secret)];
    expect(await there.run('{ viewer { role channel } }')).toEqual({ role: 'CHANNEL', channel: 'short-lived' });
    await api.run(`mutation { revokeApiKey(apiKeyId: "${key.id}") { id } }`);
    expect((await here.send('{ viewer { role } }')).status).toBe(401);
    await expect.poll(async () => (await there.send('{ viewer { role } }')).status, { timeout: 5000 }).toBe(401);
  });
});

describe('a session', async () => {
  const password = 'a long enough password';
  const user = await api.mutate('createUser', { username: 'Desk', role: 'AGENT', password }, 'id');
  const own = { 'content-type': 'application/json', 'x-berth-console': '1' };
  const post = (path: string, body: object, headers: object) =>
    fetch(url + path, { method: 'POST', headers: { ...headers }, body: JSON.stringify(body) });
  const signIn = async () => (await post('/session', { username: 'desk', password }, own)).headers.get('set-cookie');
  const viewerStatus = async (headers: object) =>
    (await post('/graphql', { query: '{ viewer { name } }' }, headers)).status;

  it('lives in a cookie that scripts cannot read and other sites cannot use', async () => {
    expect((await post('/session', { username: 'desk', password: 'wrong' }, own)).status).toBe(401);
    const header = await signIn();
    expect(header).toMatch(/HttpOnly; SameSite=Strict/);
    const cookie = header.split(';')[0];
    expect(await viewerStatus({ ...own, cookie })).toBe(200);
    expect(await viewerStatus({ 'content-type': 'application/json', cookie })).toBe(401);
    await fetch(`${url}/session`, { method: 'DELETE', headers: { 'x-berth-console': '1', cookie } });
    expect(await viewerStatus({ ...own, cookie })).toBe(401);
  });

  it('ends after twelve hours', async () => {
    const [cookie] = (await signIn()).split(';');
    setClock(Date.now() + 13 * HOUR);
    expect(await viewerStatus({ ...own, cookie })).toBe(401);
  });

  it('ends when its user is disabled, which the last administrator cannot be', async () => {
    const [cookie] = (await signIn()).split(';');
    await api.mutate('updateUser', { userId: user.id, disabled: true }, 'id');
    expect(await viewerStatus({ ...own, cookie })).toBe(401);
    const { id } = await api.mutate('createUser', { username: 'only', role: 'ADMINISTRATOR', password }, 'id');
    await expect(api.mutate('updateUser', { userId: id, disabled: true }, 'id')).rejects.toMatchObject({
      field: 'disabled',
    });
  });
});
