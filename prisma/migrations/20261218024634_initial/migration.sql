-- CreateEnum
CREATE TYPE "Layer" AS ENUM ('static', 'dynamic', 'object');

-- CreateEnum
CREATE TYPE "Scope" AS ENUM ('user', 'object', 'action', 'context');

-- CreateEnum
CREATE TYPE "AttributeType" AS ENUM ('string', 'integer', 'number', 'boolean', 'list', 'timestamp', 'ip');

-- CreateEnum
CREATE TYPE "ConstraintScope" AS ENUM ('assignment', 'session');

-- CreateEnum
CREATE TYPE "ConsoleRole" AS ENUM ('administrator', 'auditor', 'analyst');

-- CreateEnum
CREATE TYPE "KeyScope" AS ENUM ('decide', 'read', 'administer');

-- CreateTable
CREATE TABLE "Settings" (
    "id" INTEGER NOT NULL,
    "timezone" TEXT NOT NULL,
    "sessionsRequired" BOOLEAN NOT NULL,
    "subjectTypes" TEXT[],

    CONSTRAINT "Settings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Attribute" (
    "scope" "Scope" NOT NULL,
    "name" TEXT NOT NULL,
    "type" "AttributeType" NOT NULL,
    "dynamic" BOOLEAN NOT NULL,
    "storeOnly" BOOLEAN NOT NULL,
    "values" JSONB,
    "description" TEXT,

    CONSTRAINT "Attribute_pkey" PRIMARY KEY ("scope","name")
);

-- CreateTable
CREATE TABLE "ObjectType" (
    "name" TEXT NOT NULL,
    "description" TEXT,

    CONSTRAINT "ObjectType_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "Operation" (
    "type" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "dynamicGuard" BOOLEAN NOT NULL,
    "objectGuard" BOOLEAN NOT NULL,

    CONSTRAINT "Operation_pkey" PRIMARY KEY ("type","name")
);

-- CreateTable
CREATE TABLE "User" (
    "id" TEXT NOT NULL,
    "name" TEXT,
    "disabled" BOOLEAN NOT NULL,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "UserAttribute" (
    "userId" TEXT NOT NULL,
    "scope" "Scope" NOT NULL,
    "name" TEXT NOT NULL,
    "value" JSONB NOT NULL,

    CONSTRAINT "UserAttribute_pkey" PRIMARY KEY ("userId","name")
);

-- CreateTable
CREATE TABLE "StoredObject" (
    "type" TEXT NOT NULL,
    "id" TEXT NOT NULL,

    CONSTRAINT "StoredObject_pkey" PRIMARY KEY ("type","id")
);

-- CreateTable
CREATE TABLE "ObjectAttribute" (
    "type" TEXT NOT NULL,
    "objectId" TEXT NOT NULL,
    "scope" "Scope" NOT NULL,
    "name" TEXT NOT NULL,
    "value" JSONB NOT NULL,

    CONSTRAINT "ObjectAttribute_pkey" PRIMARY KEY ("type","objectId","name")
);

-- CreateTable
CREATE TABLE "Role" (
    "layer" "Layer" NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "everyone" BOOLEAN NOT NULL,
    "rule" TEXT,
    "delegable" BOOLEAN NOT NULL,
    "scheduleTimezone" TEXT,

    CONSTRAINT "Role_pkey" PRIMARY KEY ("layer","name")
);

-- CreateTable
CREATE TABLE "ScheduleWindow" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "days" TEXT[],
    "from" TEXT NOT NULL,
    "until" TEXT NOT NULL,

    CONSTRAINT "ScheduleWindow_pkey" PRIMARY KEY ("layer","roleName","position")
);

-- CreateTable
CREATE TABLE "Grant" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "operation" TEXT NOT NULL,

    CONSTRAINT "Grant_pkey" PRIMARY KEY ("layer","roleName","type","operation")
);

-- CreateTable
CREATE TABLE "WildcardGrant" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "type" TEXT NOT NULL,

    CONSTRAINT "WildcardGrant_pkey" PRIMARY KEY ("layer","roleName","type")
);

-- CreateTable
CREATE TABLE "Edge" (
    "layer" "Layer" NOT NULL,
    "seniorName" TEXT NOT NULL,
    "juniorName" TEXT NOT NULL,

    CONSTRAINT "Edge_pkey" PRIMARY KEY ("layer","seniorName","juniorName")
);

-- CreateTable
CREATE TABLE "Pairing" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "staticLayer" "Layer" NOT NULL,
    "staticName" TEXT NOT NULL,

    CONSTRAINT "Pairing_pkey" PRIMARY KEY ("layer","roleName","staticName")
);

-- CreateTable
CREATE TABLE "Member" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "from" TIMESTAMP(3),
    "until" TIMESTAMP(3),

    CONSTRAINT "Member_pkey" PRIMARY KEY ("layer","roleName","userId","position")
);

-- CreateTable
CREATE TABLE "Constraint" (
    "name" TEXT NOT NULL,
    "description" TEXT,
    "max" INTEGER NOT NULL,
    "scope" "ConstraintScope",
    "underLayer" "Layer",
    "underName" TEXT,

    CONSTRAINT "Constraint_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "ConstraintRole" (
    "constraintName" TEXT NOT NULL,
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,

    CONSTRAINT "ConstraintRole_pkey" PRIMARY KEY ("constraintName","roleName")
);

-- CreateTable
CREATE TABLE "Delegation" (
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,
    "byId" TEXT NOT NULL,
    "toId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "from" TIMESTAMP(3),
    "until" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Delegation_pkey" PRIMARY KEY ("layer","roleName","byId","toId","position")
);

-- CreateTable
CREATE TABLE "PolicyTest" (
    "name" TEXT NOT NULL,
    "definition" TEXT NOT NULL,

    CONSTRAINT "PolicyTest_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "LogEntry" (
    "sequence" INTEGER NOT NULL,
    "revision" INTEGER,
    "at" TIMESTAMP(3) NOT NULL,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "note" TEXT,
    "previousHash" TEXT NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "LogEntry_pkey" PRIMARY KEY ("sequence")
);

-- CreateTable
CREATE TABLE "LogChange" (
    "sequence" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "key" TEXT[],
    "before" TEXT,
    "after" TEXT,

    CONSTRAINT "LogChange_pkey" PRIMARY KEY ("sequence","position")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "lastUsedAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "endedAt" TIMESTAMP(3),

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SessionRole" (
    "sessionId" TEXT NOT NULL,
    "layer" "Layer" NOT NULL,
    "roleName" TEXT NOT NULL,

    CONSTRAINT "SessionRole_pkey" PRIMARY KEY ("sessionId","roleName")
);

-- CreateTable
CREATE TABLE "Account" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" "ConsoleRole" NOT NULL,
    "disabled" BOOLEAN NOT NULL,
    "passwordHash" TEXT,
    "oidcIdentity" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Account_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SignIn" (
    "id" TEXT NOT NULL,
    "accountId" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SignIn_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SignInThrottle" (
    "key" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "resetsAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SignInThrottle_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Draft" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "version" INTEGER NOT NULL,
    "plan" TEXT NOT NULL,

    CONSTRAINT "Draft_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Snapshot" (
    "revision" INTEGER NOT NULL,
    "policy" BYTEA NOT NULL,

    CONSTRAINT "Snapshot_pkey" PRIMARY KEY ("revision")
);

-- CreateTable
CREATE TABLE "DecisionRecord" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "revision" INTEGER NOT NULL,
    "userId" TEXT NOT NULL,
    "operation" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "objectId" TEXT NOT NULL,
    "reason" TEXT,
    "request" TEXT NOT NULL,
    "sessionRoles" TEXT,
    "activeRoles" TEXT[],

    CONSTRAINT "DecisionRecord_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DecisionLogSettings" (
    "id" INTEGER NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "retentionDays" INTEGER NOT NULL,
    "dropped" BIGINT NOT NULL,

    CONSTRAINT "DecisionLogSettings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "scopes" "KeyScope"[],
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3),
    "lastUsedAt" TIMESTAMP(3),
    "revokedAt" TIMESTAMP(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "UserAttribute_scope_name_idx" ON "UserAttribute"("scope", "name");

-- CreateIndex
CREATE INDEX "ObjectAttribute_scope_name_idx" ON "ObjectAttribute"("scope", "name");

-- CreateIndex
CREATE INDEX "Grant_type_operation_idx" ON "Grant"("type", "operation");

-- CreateIndex
CREATE INDEX "WildcardGrant_type_idx" ON "WildcardGrant"("type");

-- CreateIndex
CREATE INDEX "Edge_layer_juniorName_idx" ON "Edge"("layer", "juniorName");

-- CreateIndex
CREATE INDEX "Pairing_staticLayer_staticName_idx" ON "Pairing"("staticLayer", "staticName");

-- CreateIndex
CREATE INDEX "Member_userId_idx" ON "Member"("userId");

-- CreateIndex
CREATE INDEX "ConstraintRole_layer_roleName_idx" ON "ConstraintRole"("layer", "roleName");

-- CreateIndex
CREATE INDEX "Delegation_byId_idx" ON "Delegation"("byId");

-- CreateIndex
CREATE INDEX "Delegation_toId_idx" ON "Delegation"("toId");

-- CreateIndex
CREATE UNIQUE INDEX "LogEntry_revision_key" ON "LogEntry"("revision");

-- CreateIndex
CREATE INDEX "LogEntry_at_idx" ON "LogEntry"("at");

-- CreateIndex
CREATE INDEX "Session_userId_idx" ON "Session"("userId");

-- CreateIndex
CREATE INDEX "Session_expiresAt_idx" ON "Session"("expiresAt");

-- CreateIndex
CREATE INDEX "SessionRole_layer_roleName_idx" ON "SessionRole"("layer", "roleName");

-- CreateIndex
CREATE UNIQUE INDEX "Account_email_key" ON "Account"("email");

-- CreateIndex
CREATE UNIQUE INDEX "Account_oidcIdentity_key" ON "Account"("oidcIdentity");

-- CreateIndex
CREATE INDEX "SignIn_accountId_idx" ON "SignIn"("accountId");

-- CreateIndex
CREATE INDEX "DecisionRecord_at_idx" ON "DecisionRecord"("at");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- AddForeignKey
ALTER TABLE "Operation" ADD CONSTRAINT "Operation_type_fkey" FOREIGN KEY ("type") REFERENCES "ObjectType"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "UserAttribute" ADD CONSTRAINT "UserAttribute_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "UserAttribute" ADD CONSTRAINT "UserAttribute_scope_name_fkey" FOREIGN KEY ("scope", "name") REFERENCES "Attribute"("scope", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StoredObject" ADD CONSTRAINT "StoredObject_type_fkey" FOREIGN KEY ("type") REFERENCES "ObjectType"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ObjectAttribute" ADD CONSTRAINT "ObjectAttribute_type_objectId_fkey" FOREIGN KEY ("type", "objectId") REFERENCES "StoredObject"("type", "id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ObjectAttribute" ADD CONSTRAINT "ObjectAttribute_scope_name_fkey" FOREIGN KEY ("scope", "name") REFERENCES "Attribute"("scope", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ScheduleWindow" ADD CONSTRAINT "ScheduleWindow_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Grant" ADD CONSTRAINT "Grant_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Grant" ADD CONSTRAINT "Grant_type_operation_fkey" FOREIGN KEY ("type", "operation") REFERENCES "Operation"("type", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WildcardGrant" ADD CONSTRAINT "WildcardGrant_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WildcardGrant" ADD CONSTRAINT "WildcardGrant_type_fkey" FOREIGN KEY ("type") REFERENCES "ObjectType"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Edge" ADD CONSTRAINT "Edge_layer_seniorName_fkey" FOREIGN KEY ("layer", "seniorName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Edge" ADD CONSTRAINT "Edge_layer_juniorName_fkey" FOREIGN KEY ("layer", "juniorName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pairing" ADD CONSTRAINT "Pairing_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pairing" ADD CONSTRAINT "Pairing_staticLayer_staticName_fkey" FOREIGN KEY ("staticLayer", "staticName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Member" ADD CONSTRAINT "Member_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Member" ADD CONSTRAINT "Member_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Constraint" ADD CONSTRAINT "Constraint_underLayer_underName_fkey" FOREIGN KEY ("underLayer", "underName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ConstraintRole" ADD CONSTRAINT "ConstraintRole_constraintName_fkey" FOREIGN KEY ("constraintName") REFERENCES "Constraint"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ConstraintRole" ADD CONSTRAINT "ConstraintRole_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_byId_fkey" FOREIGN KEY ("byId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delegation" ADD CONSTRAINT "Delegation_toId_fkey" FOREIGN KEY ("toId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "LogChange" ADD CONSTRAINT "LogChange_sequence_fkey" FOREIGN KEY ("sequence") REFERENCES "LogEntry"("sequence") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SessionRole" ADD CONSTRAINT "SessionRole_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SessionRole" ADD CONSTRAINT "SessionRole_layer_roleName_fkey" FOREIGN KEY ("layer", "roleName") REFERENCES "Role"("layer", "name") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SignIn" ADD CONSTRAINT "SignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "Account"("id") ON DELETE CASCADE ON UPDATE CASCADE;
