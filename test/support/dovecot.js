import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmod, chown, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { selfSigned } from './certificates.js';
import { eventually } from './eventually.js';

const USER = 'support';
const PASSWORD = 'dovecot-test-password';

/**
 * Debian's Dovecot 2.3 from a private config, with STARTTLS on `connection.port` and TLS on `implicitPort`.
 * It has the folders INBOX and Done. `capability` replaces what it says that it can do.
 */
export async function startDovecot({ capability } = {}) {
  const home = await mkdtemp(join(tmpdir(), 'dovecot-'));
  const [port, implicitPort] = await freePorts(2);
  const config = await prepare(home, { port, implicitPort, capability });
  const ca = join(home, 'cert.pem');
  let child;

  async function signedIn(work) {
    const auth = { user: USER, pass: PASSWORD };
    const client = new ImapFlow({
      host: '127.0.0.1',
      port,
      secure: false,
      doSTARTTLS: false,
      auth,
      logger: false,
    });
    client.on('error', () => undefined);
    await client.connect();
    try {
      return await work(client);
    } finally {
      client.close();
    }
  }

  const dovecot = {
    connection: {
      type: 'imap',
      host: '127.0.0.1',
      port,
      tls: 'starttls',
      ca,
      user: USER,
      password: PASSWORD,
    },
    implicitPort,
    /** Runs `work` with an imapflow client, as another user of the mailbox would. */
    signedIn,

    deliver: (raw, { folder = 'INBOX', receivedAt, flags = [] } = {}) =>
      signedIn((client) => client.append(folder, raw, flags, receivedAt)),

    /** Gives `{ uid, raw, flags, seen, receivedAt }` for each mail. */
    messages: (folder = 'INBOX') =>
      signedIn(async (client) => {
        const { exists } = await client.mailboxOpen(folder, { readOnly: true });
        const all = exists
          ? await client.fetchAll('1:*', { source: true, flags: true, internalDate: true })
          : [];
        return all.map(({ uid, source, flags, internalDate }) => ({
          uid,
          raw: source,
          flags: [...flags],
          seen: flags.has('\\Seen'),
          receivedAt: internalDate,
        }));
      }),

    /** While it is stopped: makes Dovecot number the inbox anew, under another UIDVALIDITY. */
    async renumber() {
      const inbox = join(home, 'mail', USER);
      for (const file of ['dovecot-uidlist', 'dovecot.index', 'dovecot.index.log', 'dovecot.index.cache']) {
        await rm(join(inbox, file), { force: true });
      }
    },

    async start() {
      child = spawn('/usr/sbin/dovecot', ['-F', '-c', config], { stdio: 'ignore', detached: true });
      await once(child, 'spawn');
      await eventually(async () => {
        if (child.exitCode === null) return accepts(port);
        throw new Error(`Dovecot did not start: ${await readFile(join(home, 'log'), 'utf8').catch(String)}`);
      });
    },

    /** Kills its whole process group, since open sessions outlive the master for a while. */
    async stop() {
      if (!child || child.exitCode !== null) return;
      const exited = once(child, 'exit');
      process.kill(-child.pid, 'SIGKILL');
      child = undefined;
      await exited;
      await eventually(async () => !(await accepts(port)));
      await rm(join(home, 'run', 'master.pid'), { force: true });
    },

    async close() {
      await dovecot.stop();
      await rm(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  await dovecot.start();
  return dovecot;
}

async function prepare(home, { port, implicitPort, capability }) {
  // Dovecot will not handle mail or sign-ins as root.
  const root = process.getuid() === 0;
  const owner = root ? 'dovecot' : userInfo().username;
  const id = (flag) => execFileSync('id', [flag, owner], { encoding: 'utf8' }).trim();
  const { key, cert } = await selfSigned();
  await chmod(home, 0o755);
  await mkdir(join(home, 'mail'));
  await chown(join(home, 'mail'), Number(id('-u')), Number(id('-g')));
  await writeFile(join(home, 'cert.pem'), cert);
  await writeFile(join(home, 'key.pem'), key);
  await writeFile(
    join(home, 'dovecot.conf'),
    `base_dir = ${home}/run
state_dir = ${home}/state
log_path = ${home}/log
protocols = imap
listen = 127.0.0.1
ssl_cert = <${home}/cert.pem
ssl_key = <${home}/key.pem
auth_failure_delay = 0
default_internal_user = ${owner}
default_internal_group = ${id('-gn')}
default_login_user = ${root ? 'dovenull' : owner}
first_valid_uid = 1
mail_location = maildir:${home}/mail/%u
mail_fsync = never
${capability ? `imap_capability = ${capability}` : ''}
passdb {
  driver = static
  args = password=${PASSWORD}
}
userdb {
  driver = static
  args = uid=${id('-u')} gid=${id('-g')} home=${home}/mail/%u
}
namespace inbox {
  inbox = yes
  mailbox Done {
    auto = create
  }
}
service anvil {
  chroot =
  unix_listener anvil-auth-penalty {
    mode = 0
  }
}
service imap-login {
  chroot =
  inet_listener imap {
    port = ${port}
  }
  inet_listener imaps {
    port = ${implicitPort}
  }
}
`,
  );
  return join(home, 'dovecot.conf');
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  const connected = await once(socket, 'connect').then(Boolean, () => false);
  socket.destroy();
  return connected;
}
