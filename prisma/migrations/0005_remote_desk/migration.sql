-- AlterTable
ALTER TABLE "mail" ADD COLUMN     "calls" JSONB,
ADD COLUMN     "shadow" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "target" ADD COLUMN     "resolution" TEXT;

-- CreateTable
CREATE TABLE "intent" (
    "mail_id" INTEGER NOT NULL,
    "run" INTEGER NOT NULL,
    "decision" BYTEA NOT NULL,

    CONSTRAINT "intent_pkey" PRIMARY KEY ("mail_id")
);

-- CreateTable
CREATE TABLE "journal_entry" (
    "key" TEXT NOT NULL,
    "step" TEXT NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "context" JSONB,
    "result" JSONB,

    CONSTRAINT "journal_entry_pkey" PRIMARY KEY ("key","step")
);

-- CreateTable
CREATE TABLE "service_usage" (
    "service" TEXT NOT NULL,
    "minute" TIMESTAMPTZ(3) NOT NULL,
    "calls" INTEGER NOT NULL DEFAULT 0,
    "bytes" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "service_usage_pkey" PRIMARY KEY ("service","minute")
);

-- CreateTable
CREATE TABLE "service_state" (
    "service" TEXT NOT NULL,
    "state" JSONB NOT NULL,

    CONSTRAINT "service_state_pkey" PRIMARY KEY ("service")
);

-- CreateIndex
CREATE INDEX "journal_entry_started_at_idx" ON "journal_entry"("started_at");

-- AddForeignKey
ALTER TABLE "intent" ADD CONSTRAINT "intent_mail_id_fkey" FOREIGN KEY ("mail_id") REFERENCES "mail"("id") ON DELETE CASCADE ON UPDATE CASCADE;
