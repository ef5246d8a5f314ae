import type { Command } from 'commander';
import { jsonOption, type OutputOptions, print } from '../output.js';
import { withRuntime } from '../process-runtime.js';

export function define(command: Command): void {
  command
    .argument('<username>', 'the user to create, or to make an administrator with a new password')
    .addOption(jsonOption())
    .action(async (username: string, options: OutputOptions) => {
      const password = await withRuntime(({ services }) => services.users.issueAdministrator(username));
      print(options, { username, password }, () => `Username: ${username}\nPassword: ${password}`);
    });
}
