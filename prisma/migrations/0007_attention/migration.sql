ALTER TABLE mail ADD COLUMN dismissed_at timestamptz(3);
ALTER TABLE notice ADD COLUMN dismissed_at timestamptz(3);

CREATE INDEX mail_needing_attention ON mail (id, outcome) WHERE dismissed_at IS NULL AND (outcome IN ('held', 'failed')
  OR (NOT shadow AND plan -> 'warnings' @> ANY (ARRAY['[{"code": "sender-unknown"}]', '[{"code": "sender-ambiguous"}]']::jsonb[])));
CREATE INDEX notice_needing_attention ON notice (mail_id) WHERE state IN ('failed', 'bounced') AND dismissed_at IS NULL;

-- For the chart of outcomes.
CREATE INDEX mail_by_arrival ON mail (received_at) INCLUDE (outcome) WHERE outcome IS NOT NULL;
