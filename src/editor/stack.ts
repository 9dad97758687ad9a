/** For the log, of a fault in our own code. */
export function stackOf(thrown: unknown): string {
  return (thrown as Error | undefined)?.stack ?? String(thrown);
}
