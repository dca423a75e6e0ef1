-- AlterEnum
-- A new type, since before PostgreSQL 17 a value that is added to one cannot be used in the same transaction, as a restore does.
CREATE TYPE "KeyScope_new" AS ENUM ('decide', 'read', 'administer', 'provision');
ALTER TABLE "ApiKey" ALTER COLUMN "scopes" TYPE "KeyScope_new"[] USING "scopes"::text[]::"KeyScope_new"[];
DROP TYPE "KeyScope";
ALTER TYPE "KeyScope_new" RENAME TO "KeyScope";

-- CreateTable
CREATE TABLE "DirectoryUser" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "nameKey" TEXT NOT NULL,
    "externalId" TEXT,
    "emailKeys" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "sent" TEXT,
    "deactivated" BOOLEAN NOT NULL DEFAULT false,
    "disabledIn" INTEGER,
    "version" INTEGER NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "modifiedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "DirectoryUser_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DirectoryGroup" (
    "id" TEXT NOT NULL,
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "nameKey" TEXT NOT NULL,
    "externalId" TEXT,
    "sent" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "modifiedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "DirectoryGroup_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DirectorySettings" (
    "id" INTEGER NOT NULL,
    "idFrom" TEXT NOT NULL,
    "mapping" TEXT NOT NULL,

    CONSTRAINT "DirectorySettings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DirectoryProblem" (
    "id" TEXT NOT NULL,
    "status" INTEGER,
    "request" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "times" INTEGER NOT NULL,
    "lastAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "DirectoryProblem_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "DirectoryUser_userId_key" ON "DirectoryUser"("userId");

-- CreateIndex
CREATE INDEX "DirectoryUser_nameKey_idx" ON "DirectoryUser"("nameKey");

-- CreateIndex
CREATE INDEX "DirectoryUser_externalId_idx" ON "DirectoryUser"("externalId");

-- CreateIndex
CREATE INDEX "DirectoryUser_emailKeys_idx" ON "DirectoryUser" USING GIN ("emailKeys");

-- CreateIndex
CREATE INDEX "DirectoryUser_deactivated_idx" ON "DirectoryUser"("deactivated");

-- CreateIndex
CREATE INDEX "DirectoryUser_createdAt_id_idx" ON "DirectoryUser"("createdAt", "id");

-- CreateIndex
CREATE INDEX "DirectoryGroup_nameKey_idx" ON "DirectoryGroup"("nameKey");

-- CreateIndex
CREATE INDEX "DirectoryGroup_externalId_idx" ON "DirectoryGroup"("externalId");

-- CreateIndex
CREATE UNIQUE INDEX "DirectoryGroup_layer_roleName_key" ON "DirectoryGroup"("layer", "roleName");

-- CreateIndex
CREATE INDEX "DirectoryProblem_lastAt_idx" ON "DirectoryProblem"("lastAt");

-- AddForeignKey
ALTER TABLE "DirectoryUser" ADD CONSTRAINT "DirectoryUser_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DirectoryGroup" ADD CONSTRAINT "DirectoryGroup_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE CASCADE ON UPDATE CASCADE;
