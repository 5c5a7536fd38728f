-- What Prisma's schema language cannot say.

ALTER TABLE mail
  ADD CONSTRAINT mail_outcome_known CHECK (
    outcome IN ('ticket', 'note', 'time-entry', 'handled', 'duplicate', 'ignored', 'held', 'failed')),
  ADD CONSTRAINT mail_refusal_has_reason CHECK (
    (reason IS NOT NULL) = coalesce(outcome IN ('ignored', 'held', 'failed'), false));

CREATE UNIQUE INDEX mail_source_key ON mail (mailbox, source_key) WHERE source_key IS NOT NULL;
CREATE INDEX mail_waiting ON mail (mailbox, id) WHERE outcome IS NULL;
CREATE INDEX mail_by_outcome ON mail (outcome, id) WHERE outcome IS NOT NULL;
CREATE INDEX mail_over_limit ON mail (mailbox, id) WHERE reason = 'rate-limit';
CREATE INDEX mail_by_fingerprint ON mail (fingerprint) WHERE fingerprint IS NOT NULL;
CREATE INDEX mail_by_flood_key ON mail (flood_key, received_at, id) WHERE flood_key IS NOT NULL;
CREATE INDEX mail_by_text_hash ON mail (text_hash, received_at) WHERE text_hash IS NOT NULL;
CREATE INDEX mail_admitted ON mail (mailbox, admitted_at) WHERE admitted_at IS NOT NULL;

-- Uncompressed, so that a large mail can be read a slice at a time.
ALTER TABLE raw_mail ALTER COLUMN bytes SET STORAGE EXTERNAL;
ALTER TABLE attachment ALTER COLUMN content SET STORAGE EXTERNAL;

-- Compressing a mail's text slows every write, to save a few kilobytes.
ALTER TABLE mail ALTER COLUMN plan SET STORAGE EXTERNAL;
ALTER TABLE target ALTER COLUMN description SET STORAGE EXTERNAL;
ALTER TABLE note ALTER COLUMN text SET STORAGE EXTERNAL;

ALTER TABLE notice ADD CONSTRAINT notice_state_known CHECK (state IN ('waiting', 'sent', 'failed', 'bounced'));
CREATE INDEX notice_waiting ON notice (due_at, id) WHERE state = 'waiting';

-- User-defined fields as 'name=value', without case or outer spaces, so that one index finds any of them.
CREATE FUNCTION field_keys(fields jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT array_agg(lower(trim(key)) || '=' || lower(trim(value))) FROM jsonb_each_text(fields)
$$;

CREATE UNIQUE INDEX company_name ON company (lower(name));
CREATE UNIQUE INDEX company_one_internal ON company (internal) WHERE internal;
CREATE INDEX company_by_field ON company USING gin (field_keys(fields)) WHERE fields <> '{}';

ALTER TABLE technician ADD CONSTRAINT technician_email_lower CHECK (email = lower(email));
ALTER TABLE contact ADD CONSTRAINT contact_email_lower CHECK (email = lower(email));
CREATE INDEX contact_by_domain ON contact (split_part(email, '@', 2), company_id);
ALTER TABLE contact_field ADD CONSTRAINT contact_field_type_known CHECK (type IN ('text', 'number', 'date', 'list'));

CREATE UNIQUE INDEX device_name ON device (company_id, lower(name));
CREATE INDEX device_by_field ON device USING gin (field_keys(fields)) WHERE fields <> '{}';

ALTER TABLE target
  ADD CONSTRAINT target_kind_known CHECK (kind IN ('ticket', 'task', 'project')),
  ADD CONSTRAINT target_number_upper CHECK (number = upper(number)),
  ADD CONSTRAINT target_task_has_project CHECK (kind <> 'task' OR parent_id IS NOT NULL);
CREATE INDEX target_by_parent ON target (parent_id) WHERE parent_id IS NOT NULL;
CREATE INDEX target_by_field ON target USING gin (field_keys(fields)) WHERE fields <> '{}';

ALTER TABLE time_entry
  ADD CONSTRAINT time_entry_under_a_day CHECK (hours > 0 AND hours < 24),
  ADD CONSTRAINT time_entry_starts_first CHECK (started_at < ended_at);
