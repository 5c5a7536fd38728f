export interface Query {
  entity: string;
}

export interface PageRequest {
  limit: number;
  /** A page's `next`. */
  after?: string;
}

export interface Page {
  items: Record<string, unknown>[];
  next: string | null;
}
