import { XMLBuilder } from 'fast-xml-parser';
import type { Placeholders } from './placeholders.ts';
import type { Rendered } from './templates.ts';

const builder = new XMLBuilder({ format: true });

/** XML 1.0 has no way to write these. */
const UNWRITABLE = /[^\P{Cc}\n\t]|[\uFFFE\uFFFF]/gu;

/** For a monitor that reads what became of its alert. It is XML alone, so it has no reply marker. */
export function xmlNotice(values: Placeholders): Rendered {
  const xml = builder.build({
    Ticketpost: {
      Outcome: values.outcome,
      Reason: values.reason ?? undefined,
      Explanation: values.explanation ?? undefined,
      TicketNumber: values.number ?? undefined,
      Subject: values.subject,
      Status: values.status ?? undefined,
      Company: values.company ?? undefined,
      Contact: values.contact ?? undefined,
      Device: values.device ?? undefined,
      Warning: values.warnings.split('\n').filter(Boolean),
    },
  });
  return {
    subject: `XML: ${values.subject}`,
    text: `<?xml version="1.0" encoding="UTF-8"?>\n${xml.replace(UNWRITABLE, ' ')}`,
    html: null,
  };
}
