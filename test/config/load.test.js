import { loadConfig, parseConfig } from '../../src/config/load.ts';
import { UserError } from '../../src/platform/errors.ts';

const parse = (text, env = {}) => parseConfig(text, '/etc/desk/t.yaml', env);
const smtp = (keys) =>
  `connections:\n  out:\n    type: smtp\n    host: mail.example\n    user: me\n    ${keys}\n`;

function mistakesIn(text, env = {}) {
  try {
    parseConfig(text, 't.yaml', env);
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    return error.message.split('\n');
  }
  return [];
}

describe('values', () => {
  test('an empty file and empty keys give the defaults', () => {
    const defaults = { database: 'embedded', queue: 'database', connections: {}, mailboxes: [], secrets: [] };
    expect(parse('')).toMatchObject(defaults);
    expect(parse('connections:\nmailboxes:\nlimits:\n  mailSize:\ndatabase: null')).toMatchObject(defaults);
  });

  test('paths are relative to the file, and mailboxes know their names', () => {
    const config = parse('dataDir: ./d\nmailboxes:\n  007: { address: Help@Desk.example }');
    expect(config).toMatchObject({
      dataDir: '/etc/desk/d',
      mailboxes: [{ name: '007', address: 'help@desk.example' }],
    });
  });

  test.each(['0123', '1e3', '0x1F', '1.50', 'True', '12345678901234567890123'])(
    'the password %s stays text',
    (text) => {
      expect(parse(smtp(`password: ${text}`)).connections.out.password).toBe(text);
    },
  );

  test('anchors and merges share settings', () => {
    const { mailboxes } = parse(`mailboxes:
      a: &usual { address: a@desk.example, ticket: { queue: 01 } }
      b: { <<: *usual, address: b@desk.example }`);
    expect(mailboxes[1]).toMatchObject({ address: 'b@desk.example', ticket: { queue: '01' } });
  });

  test('an empty template is the stock one, and null is none', () => {
    const text =
      'mailboxes:\n  a: { address: a@desk.example, ticket: { success: { template: }, failure: { template: null } } }';
    const { success, failure } = parse(text).mailboxes[0].ticket;
    expect([success.template, failure.template]).toEqual([undefined, false]);
  });

  test('secrets are gathered from keys and URLs', () => {
    const { secrets } = parse(
      `database: postgres://me:p%40ss@db.example/desk\n${smtp('password: hunter-two')}`,
    );
    expect(secrets).toEqual(['hunter-two', 'p%40ss', 'p@ss']);
  });
});

describe('variables', () => {
  test('a secret stays whole, and comments are left alone', () => {
    const SECRET = ' a #b: $& ${C} "\n';
    const config = parse(smtp('password: ${SECRET} # or ${OTHER}'), { SECRET });
    expect(config.connections.out.password).toBe(SECRET);
  });

  test('they give numbers where one is wanted, and only there', () => {
    const text = `${smtp('port: ${N}\n    password: ${N}')}limits:\n  messagesPerHour: \${N}`;
    expect(parse(text, { N: '0587' })).toMatchObject({
      connections: { out: { port: 587, password: '0587' } },
      limits: { messagesPerHour: 587 },
    });
  });

  test('$${ stands for the signs themselves', () => {
    expect(parse(smtp('password: a$${B}$c')).connections.out.password).toBe('a${B}$c');
  });

  test('an unset one is one mistake, with its name', () => {
    expect(mistakesIn('mailboxes:\n  a:\n    address: ${ADDRESS}')).toEqual([
      't.yaml:3: mailboxes.a.address: The environment variable ADDRESS is not set.',
    ]);
  });
});

describe('mistakes', () => {
  test('all come at once, in the order of their lines', () => {
    const text = `timezone: America/New_Yrok
logLevel: warning
connections:
  in: { type: imapp }
notices: { via: inn }
mailboxes:
  a:
    adress: a@desk.example
    ticket: { success: { others: [dispatch] }, dueIn: 24 }`;
    expect(mistakesIn(text)).toEqual([
      expect.stringMatching(/^t.yaml:1: timezone: .* Did you mean "America\/New_York"\?$/),
      't.yaml:2: logLevel: Expected debug, info, warn, error or silent. Did you mean "warn"?',
      expect.stringMatching(/^t.yaml:4: connections.in.type: Expected graph, .* Did you mean "imap"\?$/),
      't.yaml:5: notices.via: Nothing under "connections" has this name. Did you mean "in"?',
      't.yaml:7: mailboxes.a.address: This is missing. Expected text.',
      't.yaml:8: mailboxes.a.adress: Unknown key. Did you mean "address"?',
      expect.stringMatching(/^t.yaml:9: mailboxes.a.ticket.success.others\[0\]: Expected a mail address/),
      expect.stringMatching(/^t.yaml:9: mailboxes.a.ticket.dueIn: Expected a length of time/),
    ]);
  });

  const two = (connection, a, b) =>
    `connections: { c: ${connection} }\nmailboxes:\n  a: { address: a@desk.example, ${a} }\n  b: { address: b@desk.example, ${b} }\n`;
  const FOLDER = '{ type: folder, path: in }';
  const IMAP = '{ type: imap, host: mail.example, user: me, password: x }';
  const READ = 'source: { connection: c }';

  test.each([
    ['limits:\n  mailSize: 1MB\n  mailSize: 2MB', /^t.yaml:3: limits.mailSize: This key is given twice/],
    ['limits:\n\tmailSize: 1MB', /^t.yaml:2: Indent with spaces/],
    ['limits: { mailSize: ${SIZE} }', /^t.yaml:1: Between brackets a variable needs quotes/],
    ['just words', /^t.yaml:1: Expected keys with values/],
    ['database: embeded', /^t.yaml:1: database: .*Did you mean "embedded"/],
    ['queue: postgres://db.example', /^t.yaml:1: queue: Expected database, or a URL such as redis:/],
    ['limits: { messagesPerHour: of }', /^t.yaml:1: limits.messagesPerHour: .*Did you mean "off"/],
    ['desk: built-in', /^t.yaml:1: desk: .*Did you mean "builtin"/],
    [smtp('password: x\n    port: "70000"'), /^t.yaml:7: connections.out.port: /],
    [smtp('password: x\n    prot: 25'), /^t.yaml:7: connections.out.prot: Unknown key. Did you mean "port"/],
    [
      two(FOLDER, '', 'aliases: [A@desk.example]'),
      /^t.yaml:4: mailboxes.b.aliases\[0\]: The mailbox "a" already/,
    ],
    [two(FOLDER, READ, READ), /^t.yaml:4: mailboxes.b.source: The mailbox "a" already reads/],
    [two(IMAP, READ, 'source: { connection: c, folder: INBOX }'), /^t.yaml:4: mailboxes.b.source: /],
    [`${two(FOLDER, READ, '')}notices: { via: c }`, /^t.yaml:5: notices.via: The mailbox "a" watches/],
    [`${two(IMAP, '', '')}notices: { via: c }`, /^t.yaml:5: notices.via: .*cannot send notices/],
    [two('{ type: smtp, host: mail.example }', READ, ''), /^t.yaml:3: .*cannot receive mail/],
    [two(FOLDER, 'kaseya: true, ates: { id: a, password: b }', ''), /^t.yaml:3: mailboxes.a.kaseya: /],
  ])('%j', (text, mistake) => {
    expect(mistakesIn(text)).toEqual([expect.stringMatching(mistake)]);
  });

  test('two folders of one IMAP account are fine', () => {
    expect(mistakesIn(two(IMAP, READ, 'source: { connection: c, folder: Alerts }'))).toEqual([]);
  });

  test.each([
    ...['!hunter', '*hunter', '&hunter', '|hunter', '"\\hunter"', 'hunter: 2', '[hunter]', '${hunter-2}'].map(
      (password) => smtp(`password: ${password}`),
    ),
    'connections: { out: { type: smtp, host: h, user: me, password: ab,hunter } }',
    'database: mysql://me:hunter@db.example',
  ])('%j is refused without quoting the secret', (text) => {
    const message = mistakesIn(text).join('\n');
    expect(message).toMatch(/^t.yaml:\d+: /);
    expect(message).not.toContain('hunter');
  });

  test('a missing file points to init', async () => {
    await expect(loadConfig('/nowhere/ticketpost.yaml')).rejects.toThrow('ticketpost init');
  });
});
