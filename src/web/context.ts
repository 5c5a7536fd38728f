import type { Services } from '../pipeline/services.ts';
import type { Content } from './view/html.ts';
import type { Page } from './view/layout.ts';

/** Each role may do all that the one before it may. */
export const USER_ROLES = ['viewer', 'technician', 'admin'] as const;

export type UserRole = (typeof USER_ROLES)[number];

export const covers = (held: UserRole, needed: UserRole): boolean =>
  USER_ROLES.indexOf(held) >= USER_ROLES.indexOf(needed);

/** Whoever is signed in, or the API token that was shown. */
export interface Actor {
  name: string;
  /** A technician of the desk with this address is this user. A token has none unless it belongs to a user. */
  email: string | null;
  role: UserRole;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The least role that may use the route. A route that does not say is refused at start. */
    access?: UserRole | 'public';
    /** It must answer while the database is down, so it gets no `request.services`. */
    standalone?: boolean;
    /** A public route that signs a browser in. Unlike other public routes, it has a CSRF token. */
    signsIn?: boolean;
  }

  interface FastifyInstance {
    /** As they were at the start, without the definitions made in the console. */
    services: Services;
  }

  interface FastifyRequest {
    /** With the definitions as they are now. */
    services: Services;
    /** Not set on a public route. */
    actor: Actor;
    csrf: string;
    may(role: UserRole): boolean;
    /** Adds a line to the audit log, such as `('mail.release', 'mail 42')`. */
    audit(action: string, subject: string, detail?: string): Promise<void>;
  }

  interface FastifyReply {
    page(page: Page): FastifyReply;
    /** Answers a form that has `into`. */
    fragment(content: Content): FastifyReply;
    /** Answers a form by going to a page of ours, which shows the message once. */
    done(path: string, message: string): FastifyReply;
  }
}
