/** Berth could not answer just now. A command may or may not have taken effect: repeat it with the same key. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';
}
