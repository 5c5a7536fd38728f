import type { Socket } from 'node:net';
import type { Greeting } from './layout.ts';

/** The processes that use the server, as the keeper sees them. */
export class Users {
  /** Once true, it stays so: a latecomer is left waiting, and starts another keeper when this one exits. */
  allGone = false;

  private announceAllGone = (): void => undefined;
  readonly whenAllGone = new Promise<void>((resolve) => (this.announceAllGone = resolve));

  private readonly present = new Set<Socket>();
  private readonly waiting = new Set<Socket>();
  private greeting: Greeting | null = null;

  admit(socket: Socket): void {
    socket.on('error', () => undefined).resume();
    if (this.allGone) return;
    this.present.add(socket);
    this.waiting.add(socket);
    for (const event of ['end', 'close']) socket.on(event, () => this.seeOff(socket));
    if (this.greeting) this.greet(this.greeting);
  }

  /** Answers those who wait, and those who come later. */
  greet(greeting: Greeting): void {
    this.greeting = greeting;
    for (const socket of this.waiting) socket.write(`${JSON.stringify(greeting)}\n`);
    this.waiting.clear();
  }

  /** Newcomers get no answer until the next greeting. */
  keepWaiting(): void {
    this.greeting = null;
  }

  /** The last one's connection stays open until the keeper exits, which tells it that the server is down. */
  private seeOff(socket: Socket): void {
    this.waiting.delete(socket);
    if (!this.present.delete(socket)) return;
    if (this.present.size > 0) return void socket.destroy();
    this.allGone = true;
    this.announceAllGone();
  }
}
