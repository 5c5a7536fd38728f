// What a person writes to the desk, in the console or through the API, rather than by mail.

export { customerOf } from './by-hand/customer.ts';
export { addNote, noteSchema } from './by-hand/note.ts';
export { replySchema, replyToCustomer } from './by-hand/reply.ts';
export { newTicketSchema, openTicket, ticketUpdateSchema, updateTicket } from './by-hand/ticket.ts';
export { logTime, timeEntrySchema } from './by-hand/time-entry.ts';
