const LONGEST_TEXT = 2000;
const LONGEST_LIST = 20;

/** Makes values fit for a run's history: short, and without the secrets that it has been told of. */
export class Mask {
  readonly #secrets = new Set<string>();

  constructor(secrets: readonly string[]) {
    for (const secret of secrets) this.hide(secret);
  }

  /** Also as a template's helpers would have encoded it. */
  hide(secret: string): void {
    const wellFormed = secret.toWellFormed();
    const spellings = [
      secret,
      encodeURIComponent(wellFormed),
      JSON.stringify(secret).slice(1, -1),
      Buffer.from(secret).toString('base64'),
    ];
    for (const spelling of spellings) if (spelling) this.#secrets.add(spelling);
  }

  text(text: string): string {
    const longestFirst = [...this.#secrets].sort((a, b) => b.length - a.length);
    const masked = longestFirst.reduce((rest, secret) => rest.replaceAll(secret, '********'), text);
    return masked.length > LONGEST_TEXT ? `${masked.slice(0, LONGEST_TEXT)}…` : masked;
  }

  value(value: unknown): unknown {
    return JSON.parse(
      JSON.stringify(value ?? null, (_, item: unknown) => {
        if (typeof item === 'string') return this.text(item);
        if (!Array.isArray(item) || item.length <= LONGEST_LIST) return item;
        return [...(item as unknown[]).slice(0, LONGEST_LIST), `… and ${item.length - LONGEST_LIST} more`];
      }),
    );
  }
}
