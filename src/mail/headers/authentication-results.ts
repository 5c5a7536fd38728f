import type { AuthenticationResults } from '../email.ts';

/** `name=value`, or a bare word. */
interface Term {
  name: string;
  value: string | null;
}

/** RFC 8601, and Microsoft 365's form, which starts at the first result. */
export function readAuthenticationResults(header: string): AuthenticationResults {
  const clauses = clausesIn(header.toLowerCase());
  const first = clauses[0]?.[0];
  const results: AuthenticationResults['results'] = [];
  for (const [head, ...rest] of clauses) {
    if (!head?.value) continue;
    // Reversed, so that the first of a repeated property wins.
    const properties = rest.reverse().flatMap(({ name, value }) => (value ? [[name, value] as const] : []));
    const method = head.name.split('/')[0]!;
    results.push({ method, result: head.value, properties: Object.fromEntries(properties) });
  }
  return { receiver: first?.value === null ? first.name : null, results };
}

/** Comments and quoted strings hold the sender's words: a `;` or `=` in them separates nothing. */
function clausesIn(header: string): Term[][] {
  let terms: Term[] = [];
  const clauses = [terms];
  let afterSpace = false;

  const append = (text: string): void => {
    const term = terms.at(-1);
    if (!term || (afterSpace && term.value !== '')) terms.push({ name: text, value: null });
    else if (term.value === null) term.name += text;
    else term.value += text;
  };

  for (let at = 0; at < header.length; at++) {
    const character = header[at]!;
    const term = terms.at(-1);
    if (character === '(') at = endOfComment(header, at);
    else if (character === ';') clauses.push((terms = []));
    else if (character === '=' && term?.value === null) term.value = '';
    else if (character === '"') {
      const end = endOfQuotedString(header, at);
      append(header.slice(at + 1, end).replace(/\\(.)/g, '$1'));
      at = end;
    } else if (character > ' ') append(character);
    afterSpace = character === '(' || character <= ' ';
  }
  return clauses;
}

function endOfComment(header: string, start: number): number {
  let depth = 0;
  for (let at = start; at < header.length; at++) {
    if (header[at] === '\\') at++;
    else if (header[at] === '(') depth++;
    else if (header[at] === ')' && --depth === 0) return at;
  }
  return header.length;
}

function endOfQuotedString(header: string, start: number): number {
  for (let at = start + 1; at < header.length; at++) {
    if (header[at] === '\\') at++;
    else if (header[at] === '"') return at;
  }
  return header.length;
}
