/** What every command takes. */
export interface Options {
  config: string;
  json: boolean;
}
