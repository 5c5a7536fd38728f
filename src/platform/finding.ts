/** One line of `ticketpost check`. A fault always names its fix. */
export type Finding = { ok: true; detail: string } | { ok: false; detail: string; fix: string };

export const fine = (detail: string): Finding => ({ ok: true, detail });

export const fault = (detail: string, fix: string): Finding => ({ ok: false, detail, fix });
