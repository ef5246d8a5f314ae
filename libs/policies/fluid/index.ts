import type { Method } from '../method.js';
import { dlp } from './dlp.js';

export const fluidMethods: readonly Method[] = [dlp];
