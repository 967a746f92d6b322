/** Remembers each result by its argument. A failure is not remembered. */
export function memoize<Key, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const results = new Map<Key, Value>();
  return (key) => (results.has(key) ? results : results.set(key, work(key))).get(key) as Value;
}
