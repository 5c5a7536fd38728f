export interface Search {
  /** Autotask's own conditions, such as `{ op: 'eq', field: 'id', value: 7 }`. All must hold. */
  filter: readonly unknown[];
  IncludeFields?: string[];
  MaxRecords?: number;
}

export interface SendOptions {
  /** The id of the resource to act as. */
  as?: number;
  /** What the request counts towards the limit on attachments. */
  uploadBytes?: number;
}

/**
 * The REST API. A path is relative to `V1.0/`, such as `Tickets/7/Notes`, and an answer is the whole
 * body, such as `{ item }` or `{ itemId }`. Every method throws `Rejected`, `NotSent` or `Outage`.
 */
export interface Api {
  get<T>(path: string): Promise<T>;
  /** A write that may have been carried out is never repeated. */
  send<T>(method: 'POST' | 'PATCH' | 'PUT', path: string, body: unknown, options?: SendOptions): Promise<T>;
  page<T>(
    entity: string,
    search: Search,
    nextUrl?: string | null,
  ): Promise<{ items: T[]; nextUrl: string | null }>;
  all<T>(entity: string, filter: Search['filter'], includeFields?: string[]): Promise<T[]>;
}
