import { pathToFileURL } from 'node:url';
import { InputError } from '#libs/common/input-error';
import { register } from '../registry.js';
import { customMethod } from './custom-method.js';

const SETTING = 'BERTH_CUSTOM_POLICIES';

/**
 * Registers the default export of each module that the setting names. Every process and thread has a registry of its
 * own, and calls this as it starts. The registry cannot do so itself, because such a module may import the library.
 */
export async function loadCustomPolicies(): Promise<void> {
  const paths = (process.env[SETTING] ?? '').split(',').map((path) => path.trim());
  for (const path of paths.filter(Boolean)) {
    try {
      const { default: policy } = (await import(pathToFileURL(path).href)) as { default?: unknown };
      if (!policy) throw new Error('it has no default export');
      register(customMethod(policy));
    } catch (error) {
      throw new InputError(
        SETTING,
        `${path} cannot be used: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  }
}
