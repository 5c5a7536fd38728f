-- CreateTable
CREATE TABLE "alarm" (
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "mailbox" TEXT,
    "detail" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "progress" DOUBLE PRECISION NOT NULL,
    "raised_at" TIMESTAMPTZ(3),
    "well_since" TIMESTAMPTZ(3),
    "checked_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "alarm_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "webhook_call" (
    "id" SERIAL NOT NULL,
    "body" JSONB NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "due_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "webhook_call_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "mail_tally" (
    "mailbox" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "rerun" BOOLEAN NOT NULL,
    "count" BIGINT NOT NULL,

    CONSTRAINT "mail_tally_pkey" PRIMARY KEY ("mailbox","outcome","rerun")
);

-- CreateTable
CREATE TABLE "tally_mark" (
    "id" INTEGER NOT NULL,
    "up_to" INTEGER NOT NULL,
    "waiting" INTEGER[],

    CONSTRAINT "tally_mark_pkey" PRIMARY KEY ("id")
);

-- A release or replay can give any old mail a new outcome, which no mark could find. A first run does not fire this.
CREATE FUNCTION tally_rerun() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO mail_tally (mailbox, outcome, rerun, count) VALUES (NEW.mailbox, NEW.outcome, true, 1)
  ON CONFLICT (mailbox, outcome, rerun) DO UPDATE SET count = mail_tally.count + 1;
  RETURN NULL;
END
$$;

CREATE TRIGGER tally_rerun AFTER UPDATE OF outcome ON mail FOR EACH ROW
  WHEN (NEW.run > 1 AND OLD.outcome IS NULL AND NEW.outcome IS NOT NULL) EXECUTE FUNCTION tally_rerun();
