CREATE INDEX mail_by_target ON mail (target_number, id) WHERE target_number IS NOT NULL;
CREATE INDEX notice_reply ON notice (target_number, id) WHERE kind = 'reply';
CREATE INDEX target_project ON target (id) WHERE kind = 'project';
CREATE INDEX target_by_assignee ON target (assignee_id, id) WHERE assignee_id IS NOT NULL;

-- Without pg_trgm, a search finds the same tickets by reading every row.
DO $$
BEGIN
  CREATE INDEX target_by_words ON target USING gin (title gin_trgm_ops, number gin_trgm_ops)
    WITH (gin_pending_list_limit = 512) WHERE kind IN ('ticket', 'project');
EXCEPTION WHEN undefined_object THEN
  RAISE NOTICE 'Searches of tickets have no index: %', SQLERRM;
END $$;
