-- CreateEnum
CREATE TYPE "RequestStatus" AS ENUM ('pending', 'approved', 'denied', 'cancelled', 'expired', 'ended');

-- AlterEnum
-- New types, since before PostgreSQL 17 a value that is added to one cannot be used in the same transaction, as a restore does.
CREATE TYPE "ConsoleRole_new" AS ENUM ('administrator', 'auditor', 'analyst', 'member');
ALTER TABLE "Account" ALTER COLUMN "role" TYPE "ConsoleRole_new" USING "role"::text::"ConsoleRole_new";
DROP TYPE "ConsoleRole";
ALTER TYPE "ConsoleRole_new" RENAME TO "ConsoleRole";

-- AlterEnum
CREATE TYPE "KeyScope_new" AS ENUM ('decide', 'read', 'administer', 'provision', 'govern');
ALTER TABLE "ApiKey" ALTER COLUMN "scopes" TYPE "KeyScope_new"[] USING "scopes"::text[]::"KeyScope_new"[];
DROP TYPE "KeyScope";
ALTER TYPE "KeyScope_new" RENAME TO "KeyScope";

-- AlterTable
ALTER TABLE "Account" ADD COLUMN     "hasLostUser" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "userId" TEXT;

-- AlterTable
ALTER TABLE "Role" ADD COLUMN     "requestable" TEXT;

-- CreateTable
CREATE TABLE "Owner" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "userId" TEXT NOT NULL,

    CONSTRAINT "Owner_pkey" PRIMARY KEY ("layer","roleName","userId")
);

-- CreateTable
CREATE TABLE "AccessRequest" (
    "id" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "isUserGone" BOOLEAN NOT NULL DEFAULT false,
    "role" TEXT NOT NULL,
    "isRoleGone" BOOLEAN NOT NULL DEFAULT false,
    "accountId" TEXT,
    "reason" TEXT NOT NULL,
    "task" TEXT,
    "duration" TEXT NOT NULL,
    "from" TIMESTAMP(3),
    "status" "RequestStatus" NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "grantFrom" TIMESTAMP(3),
    "grantUntil" TIMESTAMP(3),

    CONSTRAINT "AccessRequest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RequestEvent" (
    "sequence" INTEGER NOT NULL,
    "requestId" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "kind" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "user" TEXT,
    "isUserGone" BOOLEAN NOT NULL DEFAULT false,
    "accountId" TEXT,
    "stage" TEXT,
    "asAdministrator" BOOLEAN NOT NULL DEFAULT false,
    "duration" TEXT,
    "note" TEXT,
    "mailAt" TIMESTAMP(3),
    "mailedTo" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "RequestEvent_pkey" PRIMARY KEY ("sequence")
);

-- CreateTable
CREATE TABLE "CompletedTask" (
    "name" TEXT NOT NULL,
    "completedAt" TIMESTAMP(3) NOT NULL,
    "actor" TEXT NOT NULL,

    CONSTRAINT "CompletedTask_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE INDEX "Owner_userId_idx" ON "Owner"("userId");

-- CreateIndex
CREATE INDEX "AccessRequest_status_idx" ON "AccessRequest"("status");

-- CreateIndex
CREATE INDEX "AccessRequest_user_idx" ON "AccessRequest"("user");

-- CreateIndex
CREATE INDEX "AccessRequest_role_idx" ON "AccessRequest"("role");

-- CreateIndex
CREATE INDEX "AccessRequest_task_idx" ON "AccessRequest"("task");

-- CreateIndex
CREATE INDEX "AccessRequest_createdAt_id_idx" ON "AccessRequest"("createdAt", "id");

-- CreateIndex
CREATE INDEX "RequestEvent_requestId_idx" ON "RequestEvent"("requestId");

-- CreateIndex
CREATE INDEX "RequestEvent_user_idx" ON "RequestEvent"("user");

-- CreateIndex
CREATE INDEX "RequestEvent_mailAt_idx" ON "RequestEvent"("mailAt");

-- CreateIndex
CREATE UNIQUE INDEX "Account_userId_key" ON "Account"("userId");

-- AddForeignKey
ALTER TABLE "Owner" ADD CONSTRAINT "Owner_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Owner" ADD CONSTRAINT "Owner_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RequestEvent" ADD CONSTRAINT "RequestEvent_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "AccessRequest"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
