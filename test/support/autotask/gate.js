import { Answer, invalid } from './answers.js';
import { same } from './entities.js';

const HOUR = 3_600_000;

/** What a request must pass before it is looked at: the sign-in, the hourly allowance and the thread limit. */
export class Gate {
  #calls = [];
  #inFlight = new Map();
  #badLogins = 0;
  #credentials;
  #settings;
  /** Calls that the tenant's other tools have made this hour. */
  otherCalls = 0;
  mostAtOnce = 0;

  constructor(credentials, settings) {
    this.#credentials = credentials;
    this.#settings = settings;
  }

  get locked() {
    return this.#badLogins >= this.#settings.lockAfter;
  }

  get used() {
    return this.otherCalls + this.#calls.filter((at) => at > Date.now() - HOUR).length;
  }

  set used(count) {
    this.#calls = [];
    this.otherCalls = count;
  }

  signIn({ username, secret, apiintegrationcode }) {
    if (!username || !secret) throw new Answer(401);
    if (!same(username, this.#credentials.user)) throw invalid('Zone information could not be determined');
    if (apiintegrationcode !== this.#credentials.integrationCode)
      throw invalid('IntegrationCode is invalid.');
    if (this.locked) throw new Answer(401);
    this.#badLogins = secret === this.#credentials.secret ? 0 : this.#badLogins + 1;
    if (this.#badLogins) throw new Answer(401);
  }

  /** Counts the call, and holds one of the endpoint's threads while `work` runs. */
  async admit(endpoint, work) {
    if (this.used >= this.#settings.allowance) {
      throw new Answer(429, { errors: ['The API request threshold for this database has been exceeded.'] });
    }
    this.#calls.push(Date.now());
    const count = (change) =>
      this.#inFlight.set(endpoint, (this.#inFlight.get(endpoint) ?? 0) + change).get(endpoint);
    try {
      const atOnce = count(+1);
      this.mostAtOnce = Math.max(this.mostAtOnce, atOnce);
      if (atOnce > this.#settings.threads) {
        throw new Answer(429, { errors: ['Itgenatr005: API Thread Threshold Exceeded.'] });
      }
      return await work();
    } finally {
      count(-1);
    }
  }
}
