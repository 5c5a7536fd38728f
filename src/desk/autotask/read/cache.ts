/** How long "there is none" is believed, since someone may be adding it this moment. */
export const MISS_MS = 30_000;
const MOST_ENTRIES = 20_000;

interface Entry<Value> {
  value: Promise<Value>;
  /** Unset until it has loaded. Callers that come meanwhile share the call. */
  loaded?: { at: number; keepMs: number };
}

const isMiss = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);

/** Answers, kept for a while. A failure is never kept. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, Entry<Value>>();
  readonly #keepMs: number;
  readonly #missMs: number;

  constructor(keepMs: number, missMs = MISS_MS) {
    this.#keepMs = keepMs;
    this.#missMs = Math.min(keepMs, missMs);
  }

  get(key: Key, load: () => Promise<Value>, maxAgeMs = Infinity): Promise<Value> {
    return this.#fresh(key, maxAgeMs) ?? this.#keep(key, load());
  }

  /** Loads all that are missing in one go. `load` gives a function that picks out each one's value. */
  getMany(keys: Key[], load: (missing: Key[]) => Promise<(key: Key) => Value>): Promise<Value[]> {
    const known = new Map(keys.map((key) => [key, this.#fresh(key, Infinity)]));
    const missing = [...known].flatMap(([key, value]) => (value ? [] : [key]));
    let loading: ReturnType<typeof load> | undefined;
    const loadOne = async (key: Key): Promise<Value> => (await (loading ??= load(missing)))(key);
    return Promise.all([...known].map(([key, value]) => value ?? this.#keep(key, loadOne(key))));
  }

  set(key: Key, value: Value): void {
    void this.#keep(key, Promise.resolve(value));
  }

  forget(key: Key): void {
    this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }

  #fresh(key: Key, maxAgeMs: number): Promise<Value> | undefined {
    const { value, loaded } = this.#entries.get(key) ?? {};
    return loaded && Date.now() - loaded.at >= Math.min(loaded.keepMs, maxAgeMs) ? undefined : value;
  }

  #keep(key: Key, value: Promise<Value>): Promise<Value> {
    const entry: Entry<Value> = { value };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (this.#entries.size > MOST_ENTRIES) this.#entries.delete(this.#entries.keys().next().value as Key);
    value.then(
      (found) => (entry.loaded = { at: Date.now(), keepMs: isMiss(found) ? this.#missMs : this.#keepMs }),
      () => (entry.loaded = { at: 0, keepMs: 0 }),
    );
    return value;
  }
}
