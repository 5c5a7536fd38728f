/** Aborts at the first of these signals. Later ones are ignored: npm passes on the one that we had from the terminal. */
export function stopSignal(...others: NodeJS.Signals[]): AbortSignal {
  const stopping = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', ...others]) process.on(signal, () => stopping.abort());
  return stopping.signal;
}
