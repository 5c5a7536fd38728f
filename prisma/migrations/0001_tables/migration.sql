-- CreateTable
CREATE TABLE "mail" (
    "id" SERIAL NOT NULL,
    "mailbox" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "source_key" TEXT,
    "file" TEXT,
    "received_at" TIMESTAMPTZ(3) NOT NULL,
    "stored_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "size" INTEGER NOT NULL,
    "message_id" TEXT,
    "sender" TEXT,
    "subject" TEXT NOT NULL,
    "conversation_keys" TEXT[],
    "run" INTEGER NOT NULL DEFAULT 1,
    "waived" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "resumed_at" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "crashes" INTEGER NOT NULL DEFAULT 0,
    "retry_at" TIMESTAMPTZ(3),
    "last_error" TEXT,
    "outcome" TEXT,
    "reason" TEXT,
    "decided_at" TIMESTAMPTZ(3),
    "plan" JSONB,
    "target" JSONB,
    "target_number" TEXT,
    "html" TEXT,
    "fingerprint" TEXT,
    "sent_at" TIMESTAMPTZ(3),
    "flood_key" TEXT,
    "text_hash" TEXT,
    "admitted_at" TIMESTAMPTZ(3),

    CONSTRAINT "mail_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "raw_mail" (
    "mail_id" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "raw_mail_pkey" PRIMARY KEY ("mail_id")
);

-- CreateTable
CREATE TABLE "past_run" (
    "mail_id" INTEGER NOT NULL,
    "run" INTEGER NOT NULL,
    "outcome" TEXT NOT NULL,
    "reason" TEXT,
    "plan" JSONB,
    "target_number" TEXT,
    "decided_at" TIMESTAMPTZ(3) NOT NULL,
    "ended_by" TEXT NOT NULL,

    CONSTRAINT "past_run_pkey" PRIMARY KEY ("mail_id","run")
);

-- CreateTable
CREATE TABLE "thread_message" (
    "message_id" TEXT NOT NULL,
    "target_number" TEXT NOT NULL,
    "subject_key" TEXT NOT NULL,
    "sent_to" TEXT,
    "exposed_by" INTEGER,

    CONSTRAINT "thread_message_pkey" PRIMARY KEY ("message_id")
);

-- CreateTable
CREATE TABLE "participant" (
    "target_number" TEXT NOT NULL,
    "address" TEXT NOT NULL,

    CONSTRAINT "participant_pkey" PRIMARY KEY ("target_number","address")
);

-- CreateTable
CREATE TABLE "source_state" (
    "mailbox" TEXT NOT NULL,
    "cursor" JSONB,
    "last_read_at" TIMESTAMPTZ(3),
    "last_error" TEXT,

    CONSTRAINT "source_state_pkey" PRIMARY KEY ("mailbox")
);

-- CreateTable
CREATE TABLE "notice" (
    "id" SERIAL NOT NULL,
    "mail_id" INTEGER,
    "run" INTEGER NOT NULL DEFAULT 1,
    "kind" TEXT NOT NULL,
    "template" TEXT NOT NULL,
    "message_id" TEXT NOT NULL,
    "sender" TEXT NOT NULL,
    "recipient" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "html" TEXT,
    "headers" JSONB NOT NULL,
    "target_number" TEXT,
    "state" TEXT NOT NULL DEFAULT 'waiting',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "last_error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "due_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "sent_at" TIMESTAMPTZ(3),

    CONSTRAINT "notice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "status" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,
    "closes" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "status_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "priority" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "priority_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "queue" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "queue_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "ticket_source" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "ticket_source_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "sub_issue" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "sub_issue_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "role" (
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "stock" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "role_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "contact_field" (
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "required" BOOLEAN NOT NULL DEFAULT false,
    "default_value" TEXT,
    "values" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "contact_field_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "technician" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "technician_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "technician_role" (
    "technician_id" INTEGER NOT NULL,
    "role" TEXT NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "technician_role_pkey" PRIMARY KEY ("technician_id","role")
);

-- CreateTable
CREATE TABLE "company" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "web" TEXT,
    "web_domain" TEXT,
    "internal" BOOLEAN NOT NULL DEFAULT false,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "stock" BOOLEAN NOT NULL DEFAULT false,
    "fields" JSONB NOT NULL DEFAULT '{}',

    CONSTRAINT "company_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "contact" (
    "id" SERIAL NOT NULL,
    "company_id" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "fields" JSONB NOT NULL DEFAULT '{}',

    CONSTRAINT "contact_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "device" (
    "id" SERIAL NOT NULL,
    "company_id" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "fields" JSONB NOT NULL DEFAULT '{}',

    CONSTRAINT "device_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "target" (
    "id" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "number" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "status" TEXT,
    "priority" TEXT,
    "queue" TEXT,
    "source" TEXT,
    "sub_issue" TEXT,
    "work_type" TEXT,
    "company_id" INTEGER NOT NULL,
    "contact_id" INTEGER,
    "device_id" INTEGER,
    "assignee_id" INTEGER,
    "parent_id" INTEGER,
    "fields" JSONB NOT NULL DEFAULT '{}',
    "due_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "target_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ticket_counter" (
    "day" TEXT NOT NULL,
    "last" INTEGER NOT NULL,

    CONSTRAINT "ticket_counter_pkey" PRIMARY KEY ("day")
);

-- CreateTable
CREATE TABLE "note" (
    "id" SERIAL NOT NULL,
    "target_id" INTEGER NOT NULL,
    "title" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "note_type" TEXT,
    "internal" BOOLEAN NOT NULL,
    "author" TEXT,
    "technician_id" INTEGER,
    "contact_id" INTEGER,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "note_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "time_entry" (
    "id" SERIAL NOT NULL,
    "target_id" INTEGER NOT NULL,
    "technician_id" INTEGER NOT NULL,
    "role" TEXT NOT NULL,
    "work_type" TEXT,
    "hours" DECIMAL(6,4) NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "ended_at" TIMESTAMPTZ(3) NOT NULL,
    "summary" TEXT NOT NULL,
    "internal" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "time_entry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "attachment" (
    "id" SERIAL NOT NULL,
    "target_id" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,
    "internal" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "attachment_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "notice_message_id_key" ON "notice"("message_id");

-- CreateIndex
CREATE INDEX "notice_mail_id_idx" ON "notice"("mail_id");

-- CreateIndex
CREATE INDEX "notice_recipient_created_at_idx" ON "notice"("recipient", "created_at");

-- CreateIndex
CREATE INDEX "notice_sent_at_idx" ON "notice"("sent_at");

-- CreateIndex
CREATE UNIQUE INDEX "technician_email_key" ON "technician"("email");

-- CreateIndex
CREATE INDEX "company_web_domain_idx" ON "company"("web_domain");

-- CreateIndex
CREATE INDEX "contact_company_id_idx" ON "contact"("company_id");

-- CreateIndex
CREATE UNIQUE INDEX "contact_email_company_id_key" ON "contact"("email", "company_id");

-- CreateIndex
CREATE UNIQUE INDEX "target_number_key" ON "target"("number");

-- CreateIndex
CREATE INDEX "target_company_id_id_idx" ON "target"("company_id", "id");

-- CreateIndex
CREATE INDEX "note_target_id_idx" ON "note"("target_id");

-- CreateIndex
CREATE INDEX "time_entry_target_id_idx" ON "time_entry"("target_id");

-- CreateIndex
CREATE INDEX "time_entry_technician_id_started_at_idx" ON "time_entry"("technician_id", "started_at");

-- CreateIndex
CREATE INDEX "attachment_target_id_idx" ON "attachment"("target_id");

-- AddForeignKey
ALTER TABLE "raw_mail" ADD CONSTRAINT "raw_mail_mail_id_fkey" FOREIGN KEY ("mail_id") REFERENCES "mail"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "past_run" ADD CONSTRAINT "past_run_mail_id_fkey" FOREIGN KEY ("mail_id") REFERENCES "mail"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notice" ADD CONSTRAINT "notice_mail_id_fkey" FOREIGN KEY ("mail_id") REFERENCES "mail"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "technician_role" ADD CONSTRAINT "technician_role_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "technician_role" ADD CONSTRAINT "technician_role_role_fkey" FOREIGN KEY ("role") REFERENCES "role"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "contact" ADD CONSTRAINT "contact_company_id_fkey" FOREIGN KEY ("company_id") REFERENCES "company"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "device" ADD CONSTRAINT "device_company_id_fkey" FOREIGN KEY ("company_id") REFERENCES "company"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_status_fkey" FOREIGN KEY ("status") REFERENCES "status"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_priority_fkey" FOREIGN KEY ("priority") REFERENCES "priority"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_queue_fkey" FOREIGN KEY ("queue") REFERENCES "queue"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_source_fkey" FOREIGN KEY ("source") REFERENCES "ticket_source"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_sub_issue_fkey" FOREIGN KEY ("sub_issue") REFERENCES "sub_issue"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_company_id_fkey" FOREIGN KEY ("company_id") REFERENCES "company"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contact"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_device_id_fkey" FOREIGN KEY ("device_id") REFERENCES "device"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_assignee_id_fkey" FOREIGN KEY ("assignee_id") REFERENCES "technician"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "target" ADD CONSTRAINT "target_parent_id_fkey" FOREIGN KEY ("parent_id") REFERENCES "target"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "note" ADD CONSTRAINT "note_target_id_fkey" FOREIGN KEY ("target_id") REFERENCES "target"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "note" ADD CONSTRAINT "note_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "note" ADD CONSTRAINT "note_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contact"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "time_entry" ADD CONSTRAINT "time_entry_target_id_fkey" FOREIGN KEY ("target_id") REFERENCES "target"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "time_entry" ADD CONSTRAINT "time_entry_technician_id_fkey" FOREIGN KEY ("technician_id") REFERENCES "technician"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "time_entry" ADD CONSTRAINT "time_entry_role_fkey" FOREIGN KEY ("role") REFERENCES "role"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "attachment" ADD CONSTRAINT "attachment_target_id_fkey" FOREIGN KEY ("target_id") REFERENCES "target"("id") ON DELETE CASCADE ON UPDATE CASCADE;
