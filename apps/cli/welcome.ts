import { type OutputOptions, print } from './output.js';

export interface SignIn {
  readonly username: string;
  readonly password: string;
}

export function printWelcome(options: OutputOptions, url: string, signIn?: SignIn): void {
  print(options, { url, ...signIn }, () => {
    const lines = [`Berth is running.`, `  Console:  ${url}`, `  GraphQL:  ${url}/graphql`];
    if (signIn) lines.push(`  Username: ${signIn.username}`, `  Password: ${signIn.password}`);
    return lines.join('\n');
  });
}
