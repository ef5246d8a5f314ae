import 'graphiql/style.css';
import './explorer.css';
import { createGraphiQLFetcher, type Fetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createClient } from 'graphql-ws';
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

const FIRST_QUERY = `{
  departures(first: 5) {
    nodes {
      code
      departsAt
    }
  }
}
`;

/** A fetcher, if Berth accepts the key or, with no key, the console's session. A key is never stored. */
async function connect(key: string): Promise<Fetcher | undefined> {
  const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : { 'x-berth-console': '1' };
  const probe = await fetch('/graphql?query={__typename}', { headers }).catch(() => undefined);
  if (!probe?.ok) return undefined;
  const wsClient = createClient({
    url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
    connectionParams: headers,
  });
  return createGraphiQLFetcher({ url: '/graphql', headers, wsClient, enableIncrementalDelivery: false });
}

function Explorer() {
  const [key, setKey] = useState('');
  const [connection, setConnection] = useState<{ key: string; fetcher?: Fetcher }>();
  useEffect(() => {
    let current = true;
    void connect(key).then((fetcher) => current && setConnection({ key, fetcher }));
    return () => void (current = false);
  }, [key]);
  return (
    <>
      <header className="key">
        <label>
          API key{' '}
          <input type="password" autoComplete="off" size={40} onChange={({ target }) => setKey(target.value.trim())} />
        </label>
        <span>What you run here is real: a booking takes places.</span>
      </header>
      {connection?.fetcher && <GraphiQL fetcher={connection.fetcher} defaultQuery={FIRST_QUERY} forcedTheme="light" />}
      {connection && !connection.fetcher && (
        <p role="status">
          {connection.key && 'That key was not accepted. '}Enter an API key, or <a href="/">sign in to the console</a>.
        </p>
      )}
    </>
  );
}

createRoot(document.getElementById('root')!).render(<Explorer />);
