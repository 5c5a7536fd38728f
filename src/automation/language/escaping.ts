import Handlebars from 'handlebars';

/** How a value is made harmless for where it lands. */
export const ESCAPES = {
  plain: (text: string): string => text,
  html: (text: string): string => Handlebars.escapeExpression(text),
  /** Inside a string's quotes. */
  json: (text: string): string => JSON.stringify(text).slice(1, -1),
  url: (text: string): string => encodeURIComponent(text.toWellFormed()),
  header: (text: string): string => text.replace(/\p{Cc}+/gu, ' '),
  /** Slack reads `<!channel>` and `<https://…|text>` in a message. */
  chat: (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
};

export type Place = keyof typeof ESCAPES;
