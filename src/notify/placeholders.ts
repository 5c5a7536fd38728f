/** What a template can show. docs/notices.md describes each. */
export interface Placeholders {
  number: string | null;
  kind: string | null;
  title: string | null;
  status: string | null;
  priority: string | null;
  queue: string | null;
  company: string | null;
  contact: string | null;
  device: string | null;

  text: string | null;
  hours: number | null;
  role: string | null;

  mailId: string | null;
  mailbox: string;
  sender: string | null;
  subject: string;
  outcome: string;
  reason: string | null;
  explanation: string | null;
  advice: string | null;
  warnings: string;

  toSender: boolean;
}

/** Every placeholder with a likely value. Templates are tried on it as they load. */
export const SAMPLE: Placeholders = {
  number: 'T20260105.0001',
  kind: 'ticket',
  title: 'Scanner offline',
  status: 'In Progress',
  priority: 'Medium',
  queue: 'Service Desk',
  company: 'Harbor Dental',
  contact: 'mia@harbor.example',
  device: 'reception-pc',
  text: 'Reseated the cable.',
  hours: 0.5,
  role: 'Engineer',
  mailId: '42',
  mailbox: 'support@provider.example',
  sender: 'mia@harbor.example',
  subject: 'Scanner offline',
  outcome: 'ticket',
  reason: 'unknown-status',
  explanation: 'There is no status "Done".',
  advice: 'Send it again with one of: New, In Progress, Complete.',
  warnings: 'The file fix.exe was left out: its type is blocked.',
  toSender: true,
};
