import { newTextOf } from '../../../src/mail/quotes/new-text.ts';
import { readMail } from '../../../src/mail/read-mail.ts';
import { mail, plain } from '../mime.js';

const A = 'Ann Lee <ann@desk.example>';
const WROTE = `On Mon, 5 Jan 2026 at 09:00, ${A} wrote:`;
const OUTLOOK = `From: ${A}\nSent: Monday, January 5, 2026 9:00 AM\nTo: Dana\nSubject: Printer`;
const HISTORIES = [
  'On Jan 5, 2026, at 9:00 AM, Ann Lee via the Acme help desk <ann@desk.example> wrote:\n\nOld',
  'On 5 Jan 2026 09:00, "Ann" <ann@desk.example> wrote\n> Old',
  'On Mon, Jan 5, 2026 at 9:00 AM, Ann Lee wrote\n\n> Old',
  'Ann Lee schrieb:\n> Old',
  'Ann Lee a écrit :\n\n> Old',
  'Ann Lee writes:\n\n> Old',
  `* ${A} [2026-01-05 09:00]:\n> Old`,
  'In a message dated 1/5/2026 9:00:00 A.M. Eastern Standard Time,\nann@desk.example writes:\n\nOld',
  `--- On Mon, 1/5/26, ${A} wrote:\n\nOld`,
  `---- On Mon, 05 Jan 2026 09:00:00 +0100 ${A} wrote ----\n\nOld`,
  "Excerpts from Ann Lee's message of 2026-01-05 09:00:00 +0100:\n> Old",
  'Quoting Ann Lee (2026-01-05 09:00:00)\n> Old',
  'Jan 5, 2026, 09:00 by ann@desk.example:\n\n> Old',
  `Понедельник, 5 января 2026, 9:00 +03:00 от ${A}:\n\nOld`,
  '05.01.2026, 09:00, "Ann Lee" <ann@desk.example>:\nOld',
  `2026年1月5日(月) 9:00 ${A}:\n\nOld`,
  `2026. 1. 5. 오전 9:00, ${A} 작성:\n\nOld`,
  `Στις Δευ 5 Ιαν 2026 στις 9:00 π.μ., ο/η ${A} έγραψε:\nOld`,
  `Noong Lun, Ene 5, 2026 nang 9:00 AM, sinulat ni ${A} ang:\n\n> Old`,
  `Missatge de ${A} del dia dl., 5 de gen. 2026 a les 9:00:\n\n> Old`,
  `V pon., 5. jan. 2026 ob 09:00 je oseba ${A} napisala:\n\n> Old`,
  `Ar Llun, 5 Ion 2026 am 09:00 Ann Lee\n<ann@desk.example> ysgrifennodd:\n\n> Old`,
  `${A} schrieb am Mo., 5. Jan. 2026,\n09:00:\n\n> Old`,
  `On Mon, Jan 5, 2026 at\n9:00 AM, ${A} wrote:\n> Old`,
  `On Mon, Jan 5,\n2026 at 9:00 AM, ${A} wrote:\n> Old`,
  `On Mon, Jan 5, 2026 at 9:00 AM, Ann Lee <\nreply+1234567890\n@desk.example> wrote:\n\n> Old`,
  `On Mon, Jan 5, 2026 at 9:00 AM, ${A}\n\nwrote:\n\n> Old`,
  `On Mon, Jan 5, 2026 at 9:00 AM, ${A}wrote:\n\n> Old`,
  `Le 5 janv. 2026 à 09:00, ${A} a\nécrit :\n\n> Old`,
  `Dnia 5 stycznia 2026 09:00 ${A} napisał(a):\n\nOld`,
  `From: ${A}\nTo: Dana <dana@acme.example>\nSubject: Re: Printer\n\nOld`,
  `From: ${A}\nImportance: High\nSent: Monday 9:00\nTo: Dana\nSubject: Printer\n\nOld`,
  `From: Ann Sent: Monday, January 5, 2026 9:00 AM To: Dana Subject: Printer\n\nOld`,
  `-------- Original message --------From: ${A} Date: 1/5/26 9:00 AM (GMT-05:00) To: Dana Subject: Printer\nOld`,
  `________________________________From: ${A}\nSent: Monday 9:00\nTo: Dana\nSubject: Printer\n\nOld`,
  `-----Original Message----- From: Ann\nSent: Monday 9:00\nTo: Dana\nSubject: Printer\n\nOld`,
  `Original Message\nFrom: Ann\nSent: Monday 9:00\nTo: Dana\nSubject: Printer\n\nOld`,
  `----- Reply message -----\nFrom: ${A}\nTo: Dana\nSubject: Printer\nDate: Mon, Jan 5, 2026 9:00 am\n\nOld`,
  `Gesendet: Montag, 05. Januar 2026 um 09:00 Uhr\nVon: ${A}\nAn: Dana\nBetreff: Drucker\nOld`,
  `Oddi wrth: ${A}\nAnfonwyd: 5 Ionawr 2026 09:00\nAt: Dana <dana@acme.example>\nPwnc: Argraffydd\n\nOld`,
  `> Message du 05/01/26 09:00\n> De : Ann\n> A : Dana\n> Objet : Fax\n>\n> Old`,
  `${WROTE}\n\n>Old`,
  `${WROTE}\n\n    Old`,
  `> -----Original Message-----\n> From: Ann\n> Old`,
  `>>> ${A} 1/5/2026 9:00 AM >>>\nOld`,
  `${A} wrote:\n\nOld`,
  `At 09:00 AM 1/5/2026, you wrote:\n>Old\n>`,
  `On Mon, Jan 5, 2026 at 9:00 AM Ann Lee <ann@desk.example<mailto:ann@desk.example>> wrote:\nOld`,
  `On Mon, Jan 5, 2026 at 9:00 AM, Acme Inc. support team <a@desk.example> wrote:\n\nOld`,
  'From: Ann\nSent: Monday, January 5, 2026 9:00 AM\nTo: Dana\n\nOld',
  `${WROTE}\n> Old\n\n${WROTE}\n> Older`,
];
const KEPT = [
  'On 5 Jan 2026 at 09:00 the server wrote:\nDisk full\nPlease look.',
  'On Monday Ann wrote:\nthe fax is fine.\nIt is not.',
  'On 5 January 2026, Ann said:\nwe get new laptops.\nIs that so?',
  'This mail never arrived\n\nFrom: bo@far.example\nTo: dana@acme.example\nSubject: Invoice\nDate: 5 Jan 2026 09:00\n\nCan you trace it?',
  'Please release this one from quarantine.\n\nFrom: bo@far.example\nSubject: Invoice\nDate: 5 Jan 2026\n\nThanks',
  'Book this\n\nFrom: Leeds\nTo: York\nDate: 5 Jan 2026 09:00\n\nand bill us.',
  'Change window\n-----\nFrom: 09:00\nTo: 11:00\nDate: 5 Jan 2026 09:00\nSubject: Firewall\n\nAll sites go down.',
  `${WROTE}\n> Which tray?\n\nTwo.\n\nOn the other hand, Bo wrote:\nuse three.`,
  `Answers inline.\n\n${OUTLOOK}\n\nWhich tray?\nTwo.`,
  `See below.\n\n${OUTLOOK}\n\nWhich tray?\n[Dana] Two.`,
  `I have answered your questions in the mail below.\n\n${OUTLOOK}\n\nWhich tray? Two.`,
  `Inline\n\n${OUTLOOK}\n\nWhich tray? Two.`,
  `Good morning Ann,\n\n${OUTLOOK}\n\nWhich tray? Two.`,
  'I ran this\n\n> ipconfig /all\n\nand nothing came.',
  'At 09:00 on 5/1/2026 Backup Exec wrote:\nJob failed\n\nCan you check?',
  `Yes.\n\n${WROTE}\n> Which tray?\n\nPS the fax is down too.`,
];

test.each(HISTORIES)('drops %j', (history) => expect(newTextOf(`New\n\n${history}`)).toBe('New'));

test.each(KEPT)('keeps %j', (text) => expect(newTextOf(text)).toBe(text));

test('keeps a bare signature below the quote that it drops', () => {
  expect(newTextOf(`New\n\n${WROTE}\n> Old\n\nDana Lee\nAcme`)).toBe('New\n\nDana Lee\nAcme');
});

test.each([
  ['[DL]', true],
  ['[Dana]', true],
  ['[External]', false],
])('an old mail with a line tagged %s stays: %s', async (tag, stays) => {
  const text = `Done.\n\n${OUTLOOK}\n\nWhich tray?\n${tag} Two.`;
  const { reply } = await readMail(mail(['From: Dana Lee <dana@acme.example>'], plain(text)));
  expect(reply).toBe(stays ? text : 'Done.');
});
