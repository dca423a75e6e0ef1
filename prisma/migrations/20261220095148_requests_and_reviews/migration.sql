-- CreateEnum
CREATE TYPE "RequestStatus" AS ENUM ('pending', 'approved', 'denied', 'cancelled', 'expired', 'ended');

-- CreateEnum
CREATE TYPE "ReviewStatus" AS ENUM ('open', 'completed', 'cancelled');

-- CreateEnum
CREATE TYPE "ReviewDecision" AS ENUM ('keep', 'revoke');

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
    "lostManager" TEXT,
    "approvedUntil" TIMESTAMP(3),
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

    CONSTRAINT "RequestEvent_pkey" PRIMARY KEY ("sequence")
);

-- CreateTable
CREATE TABLE "CompletedTask" (
    "name" TEXT NOT NULL,
    "completedAt" TIMESTAMP(3) NOT NULL,
    "actor" TEXT NOT NULL,

    CONSTRAINT "CompletedTask_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Review" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "series" TEXT NOT NULL,
    "status" "ReviewStatus" NOT NULL,
    "revision" INTEGER NOT NULL,
    "sequence" INTEGER NOT NULL,
    "headHash" TEXT NOT NULL,
    "populationHash" TEXT NOT NULL,
    "itemCount" INTEGER NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "startedBy" TEXT NOT NULL,
    "due" TIMESTAMP(3) NOT NULL,
    "onSilence" "ReviewDecision" NOT NULL,
    "reviewers" TEXT NOT NULL,
    "coversAllRoles" BOOLEAN NOT NULL,
    "includesSeniors" BOOLEAN NOT NULL,
    "uncovered" TEXT[],
    "usesSince" TIMESTAMP(3),
    "repeat" TEXT,
    "nextAt" TIMESTAMP(3),
    "nextReviewer" TEXT,
    "remindAt" TIMESTAMP(3),
    "version" INTEGER NOT NULL DEFAULT 0,
    "closedAt" TIMESTAMP(3),
    "closedBy" TEXT,
    "closingSequence" INTEGER,
    "revokedIn" INTEGER,
    "outcomes" TEXT,

    CONSTRAINT "Review_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ReviewRole" (
    "reviewId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "trackedName" TEXT NOT NULL,
    "goneIn" INTEGER,
    "isChosen" BOOLEAN NOT NULL,
    "facts" TEXT NOT NULL,

    CONSTRAINT "ReviewRole_pkey" PRIMARY KEY ("reviewId","name")
);

-- CreateTable
CREATE TABLE "ReviewItem" (
    "reviewId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "personOrder" INTEGER NOT NULL,
    "basis" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "roleGoneIn" INTEGER,
    "user" TEXT,
    "userName" TEXT,
    "userGoneIn" INTEGER,
    "lender" TEXT,
    "reviewer" TEXT NOT NULL,
    "periods" TEXT NOT NULL,
    "goneIn" INTEGER,
    "editedIn" INTEGER,
    "formerPeriods" TEXT,
    "rule" TEXT,
    "holders" TEXT[],
    "facts" TEXT NOT NULL,
    "isFlagged" BOOLEAN NOT NULL,
    "decision" "ReviewDecision",
    "note" TEXT,
    "decidedBy" TEXT,
    "decidedActor" TEXT,
    "decidedAt" TIMESTAMP(3),
    "decisionSequence" INTEGER,
    "isBulk" BOOLEAN NOT NULL DEFAULT false,
    "outcome" TEXT,
    "outcomeNote" TEXT,

    CONSTRAINT "ReviewItem_pkey" PRIMARY KEY ("reviewId","position")
);

-- CreateTable
CREATE TABLE "ReviewTally" (
    "reviewId" TEXT NOT NULL,
    "reviewer" TEXT NOT NULL,
    "name" TEXT,
    "items" INTEGER NOT NULL,
    "kept" INTEGER NOT NULL,
    "revoked" INTEGER NOT NULL,

    CONSTRAINT "ReviewTally_pkey" PRIMARY KEY ("reviewId","reviewer")
);

-- CreateTable
CREATE TABLE "FollowUp" (
    "reviewId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "basis" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "user" TEXT,
    "rule" TEXT,
    "goneIn" INTEGER,

    CONSTRAINT "FollowUp_pkey" PRIMARY KEY ("reviewId","position")
);

-- CreateTable
CREATE TABLE "Mail" (
    "id" TEXT NOT NULL,
    "topic" TEXT NOT NULL,
    "queuedAt" TIMESTAMP(3) NOT NULL,
    "dueAt" TIMESTAMP(3) NOT NULL,
    "sentTo" TEXT[],

    CONSTRAINT "Mail_pkey" PRIMARY KEY ("id")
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
CREATE INDEX "ReviewItem_reviewId_reviewer_position_idx" ON "ReviewItem"("reviewId", "reviewer", "position");

-- CreateIndex
CREATE INDEX "ReviewItem_reviewId_reviewer_personOrder_idx" ON "ReviewItem"("reviewId", "reviewer", "personOrder");

-- CreateIndex
CREATE INDEX "ReviewItem_reviewId_user_idx" ON "ReviewItem"("reviewId", "user");

-- CreateIndex
CREATE INDEX "ReviewTally_reviewer_idx" ON "ReviewTally"("reviewer");

-- CreateIndex
CREATE INDEX "Mail_dueAt_idx" ON "Mail"("dueAt");

-- CreateIndex
CREATE INDEX "Mail_queuedAt_idx" ON "Mail"("queuedAt");

-- CreateIndex
CREATE UNIQUE INDEX "Account_userId_key" ON "Account"("userId");

-- AddForeignKey
ALTER TABLE "Owner" ADD CONSTRAINT "Owner_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Owner" ADD CONSTRAINT "Owner_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RequestEvent" ADD CONSTRAINT "RequestEvent_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "AccessRequest"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReviewRole" ADD CONSTRAINT "ReviewRole_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReviewItem" ADD CONSTRAINT "ReviewItem_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReviewTally" ADD CONSTRAINT "ReviewTally_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "FollowUp" ADD CONSTRAINT "FollowUp_reviewId_fkey" FOREIGN KEY ("reviewId") REFERENCES "Review"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
