/** Whether Postgres refused a value, such as a date out of range: class 22 of its error codes. */
export function isDataException(error: unknown): boolean {
  return error instanceof Error && 'code' in error && /^22...$/.test(String(error.code));
}
