-- A server may lack pg_trgm, or not let us add it. Then a search finds the same mail by reading every row.
DO $$
BEGIN
  CREATE EXTENSION IF NOT EXISTS pg_trgm;
  CREATE INDEX mail_by_words ON mail
    USING gin (lower(subject || ' ' || coalesce(sender, '') || ' ' || coalesce(target_number, '')) gin_trgm_ops)
    WITH (gin_pending_list_limit = 512);
EXCEPTION WHEN feature_not_supported OR undefined_file OR undefined_object OR insufficient_privilege THEN
  RAISE NOTICE 'Searches of mail have no index: %', SQLERRM;
END $$;

CREATE INDEX mail_by_reason ON mail (reason, id) WHERE reason IS NOT NULL;
