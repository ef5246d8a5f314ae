import 'graphiql/style.css';
import './explorer.css';
import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createClient } from 'graphql-ws';
import { useMemo, useState } from 'react';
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

/** With no key it uses the console's session. A key is never stored. */
function fetcherFor(key: string) {
  const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : { 'x-berth-console': '1' };
  const wsClient = createClient({
    url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
    connectionParams: headers,
  });
  return createGraphiQLFetcher({ url: '/graphql', headers, wsClient, enableIncrementalDelivery: false });
}

function Explorer() {
  const [key, setKey] = useState('');
  const fetcher = useMemo(() => fetcherFor(key), [key]);
  return (
    <>
      <header className="key">
        <label>
          API key{' '}
          <input type="password" autoComplete="off" size={40} onChange={({ target }) => setKey(target.value.trim())} />
        </label>
        <span>
          Or <a href="/">sign in to the console</a>. What you run here is real: a booking takes places.
        </span>
      </header>
      <GraphiQL fetcher={fetcher} defaultQuery={FIRST_QUERY} forcedTheme="light" />
    </>
  );
}

createRoot(document.getElementById('root')!).render(<Explorer />);
