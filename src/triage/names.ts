const fold = (name: string): string => name.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase();

export const sameName = (one: string, other: string): boolean => fold(one) === fold(other);

/** The choice of that name, as the desk spells it. */
export const named = (choices: readonly string[], name: string): string | null =>
  choices.find((choice) => sameName(choice, name)) ?? null;

/** Someone's text inside one of our sentences. */
export const quoted = (text: string): string =>
  `"${text.length > 100 ? `${text.slice(0, 100).toWellFormed()}…` : text}"`;
