-- CreateTable
CREATE TABLE "automation_run" (
    "id" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "once" TEXT,
    "trigger" JSONB,
    "vars" JSONB,
    "mail_id" INTEGER,
    "mail_run" INTEGER,
    "state" TEXT NOT NULL DEFAULT 'waiting',
    "resumable" BOOLEAN NOT NULL DEFAULT true,
    "error" TEXT,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "retry_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "automation_run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "automation_step" (
    "id" SERIAL NOT NULL,
    "run_id" INTEGER NOT NULL,
    "path" TEXT NOT NULL,
    "identity" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "acts" BOOLEAN NOT NULL,
    "state" TEXT NOT NULL,
    "remarks" TEXT[],
    "before" JSONB,
    "after" JSONB,
    "calls" JSONB,
    "ms" INTEGER NOT NULL,
    "memo" JSONB,

    CONSTRAINT "automation_step_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "variable" (
    "name" TEXT NOT NULL,
    "value" JSONB NOT NULL,

    CONSTRAINT "variable_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "alert" (
    "key" TEXT NOT NULL,
    "target_number" TEXT NOT NULL,

    CONSTRAINT "alert_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "schedule" (
    "name" TEXT NOT NULL,
    "basis" TEXT NOT NULL,
    "due_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "schedule_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE UNIQUE INDEX "automation_run_once_key" ON "automation_run"("once");

-- CreateIndex
CREATE INDEX "automation_run_mail_id_id_idx" ON "automation_run"("mail_id", "id");

-- CreateIndex
CREATE INDEX "automation_run_kind_name_id_idx" ON "automation_run"("kind", "name", "id");

-- CreateIndex
CREATE INDEX "automation_run_state_id_idx" ON "automation_run"("state", "id");

-- CreateIndex
CREATE INDEX "automation_step_run_id_id_idx" ON "automation_step"("run_id", "id");

-- AddForeignKey
ALTER TABLE "automation_run" ADD CONSTRAINT "automation_run_mail_id_fkey" FOREIGN KEY ("mail_id") REFERENCES "mail"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "automation_step" ADD CONSTRAINT "automation_step_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "automation_run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
