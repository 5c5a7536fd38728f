const NO_REPLY = [
  'no[-_.]?(?:reply|replies|response|responder)',
  '(?:do[-_.]?not|dont)[-_.]?(?:reply|respond)',
  'mail(?:er)?[-_.]?daemon',
  'ne[-_.]?pas[-_.]?repondre|nicht[-_.]?antworten|keine[-_.]?antwort|nao[-_.]?responda|non[-_.]?rispondere',
];
const AS_A_WORD = new RegExp(`(?:^|[^a-z])(?:${NO_REPLY.join('|')})(?![a-z])`);
const BOUNCES = /^bounces?(?:$|[-+_=\d])|[-_.]bounces?(?:$|\+)/;

/** Whether the part before the `@` says that nobody reads this address. */
export function isNoReplyAddress(address: string): boolean {
  const local = address.toLowerCase().split('@')[0]!;
  // A person may file mail under a tag such as `dana+noreply`.
  const name = local.split('+')[0]!;
  return AS_A_WORD.test(name) || BOUNCES.test(name) || /(?:no|donot)reply$/.test(name);
}
