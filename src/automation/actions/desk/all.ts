import type { Action } from '../../action.ts';
import { createTicket } from './create-ticket.ts';

export const DESK_ACTIONS: Action[] = [createTicket];
