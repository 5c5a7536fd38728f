import type { Scope } from '../../action.ts';
import type { Place } from '../escaping.ts';

export interface Helper {
  /** What each argument is. A final `?` makes it optional. */
  takes: ('value' | 'value?' | 'delimiter' | 'pattern')[];
  /** The named arguments that it knows. */
  options?: string[];
  /** Its result is escaped for this place already. */
  escapesFor?: Place;
  /** Throws for a mistake that shows at load. An argument that comes from a variable is `null`. */
  check?: (values: (string | null)[], options: Record<string, string | null>) => void;
  run(values: unknown[], options: Record<string, string>, scope: Scope): unknown;
}
