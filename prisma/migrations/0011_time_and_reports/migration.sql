-- DropIndex
DROP INDEX "time_entry_technician_id_started_at_idx";

-- AlterTable
ALTER TABLE "notice" ADD COLUMN     "delivery_id" INTEGER,
ADD COLUMN     "most_attempts" INTEGER;

-- AlterTable
ALTER TABLE "time_entry" ADD COLUMN     "activity" TEXT,
ADD COLUMN     "billable" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "day" DATE NOT NULL,
ADD COLUMN     "entered_by" TEXT,
ALTER COLUMN "target_id" DROP NOT NULL;

-- CreateTable
CREATE TABLE "time_sheet" (
    "id" SERIAL NOT NULL,
    "technician_id" INTEGER NOT NULL,
    "first_day" DATE NOT NULL,
    "last_day" DATE NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'draft',

    CONSTRAINT "time_sheet_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sheet_event" (
    "id" SERIAL NOT NULL,
    "sheet_id" INTEGER NOT NULL,
    "action" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "reason" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "sheet_event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "timer" (
    "id" SERIAL NOT NULL,
    "technician_id" INTEGER NOT NULL,
    "target_id" INTEGER NOT NULL,
    "note" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "timer_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "timer_span" (
    "id" SERIAL NOT NULL,
    "technician_id" INTEGER NOT NULL,
    "target_id" INTEGER NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "ended_at" TIMESTAMPTZ(3),
    "stopped_at" TIMESTAMPTZ(3),

    CONSTRAINT "timer_span_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "billed_entry" (
    "time_entry_id" INTEGER NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'waiting',
    "marker" TEXT NOT NULL,
    "remote_id" INTEGER,
    "vanished" BOOLEAN NOT NULL DEFAULT false,
    "sent" JSONB,
    "in_doubt_at" TIMESTAMPTZ(3),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "last_error" TEXT,
    "due_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "sent_at" TIMESTAMPTZ(3),

    CONSTRAINT "billed_entry_pkey" PRIMARY KEY ("time_entry_id")
);

-- CreateTable
CREATE TABLE "report_delivery" (
    "id" SERIAL NOT NULL,
    "report" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "due_at" TIMESTAMPTZ(3) NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'waiting',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "last_error" TEXT,
    "retry_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "report_delivery_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "time_sheet_state_first_day_idx" ON "time_sheet"("state", "first_day");

-- CreateIndex
CREATE UNIQUE INDEX "time_sheet_technician_id_first_day_key" ON "time_sheet"("technician_id", "first_day");

-- CreateIndex
CREATE INDEX "sheet_event_sheet_id_idx" ON "sheet_event"("sheet_id");

-- CreateIndex
CREATE UNIQUE INDEX "timer_technician_id_target_id_key" ON "timer"("technician_id", "target_id");

-- CreateIndex
CREATE INDEX "timer_span_technician_id_stopped_at_idx" ON "timer_span"("technician_id", "stopped_at");

-- CreateIndex
CREATE UNIQUE INDEX "billed_entry_marker_key" ON "billed_entry"("marker");

-- CreateIndex
CREATE INDEX "billed_entry_state_due_at_idx" ON "billed_entry"("state", "due_at");

-- CreateIndex
CREATE INDEX "report_delivery_report_id_idx" ON "report_delivery"("report", "id");

-- CreateIndex
CREATE INDEX "report_delivery_state_retry_at_idx" ON "report_delivery"("state", "retry_at");

-- CreateIndex
CREATE INDEX "time_entry_technician_id_day_idx" ON "time_entry"("technician_id", "day");

-- CreateIndex
CREATE INDEX "time_entry_day_idx" ON "time_entry"("day");

-- AddForeignKey
ALTER TABLE "notice" ADD CONSTRAINT "notice_delivery_id_fkey" FOREIGN KEY ("delivery_id") REFERENCES "report_delivery"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "time_sheet" ADD CONSTRAINT "time_sheet_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sheet_event" ADD CONSTRAINT "sheet_event_sheet_id_fkey" FOREIGN KEY ("sheet_id") REFERENCES "time_sheet"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timer" ADD CONSTRAINT "timer_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timer" ADD CONSTRAINT "timer_target_id_fkey" FOREIGN KEY ("target_id") REFERENCES "target"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timer_span" ADD CONSTRAINT "timer_span_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "timer_span" ADD CONSTRAINT "timer_span_target_id_fkey" FOREIGN KEY ("target_id") REFERENCES "target"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE time_entry ADD CONSTRAINT time_entry_on_target_or_general CHECK (
  CASE WHEN target_id IS NULL THEN activity IS NOT NULL AND NOT billable ELSE activity IS NULL END);

ALTER TABLE time_sheet
  ADD CONSTRAINT time_sheet_starts_first CHECK (first_day <= last_day),
  ADD CONSTRAINT time_sheet_state_known CHECK (state IN ('draft', 'submitted', 'approved', 'changes-requested', 'rejected'));

ALTER TABLE timer_span ADD CONSTRAINT timer_span_starts_first CHECK (started_at <= ended_at);

CREATE UNIQUE INDEX timer_one_running ON timer_span (technician_id) WHERE ended_at IS NULL;
CREATE INDEX notice_by_delivery ON notice (delivery_id) WHERE delivery_id IS NOT NULL;

CREATE INDEX notice_of_delivery ON notice (delivery_id) WHERE delivery_id IS NOT NULL;
