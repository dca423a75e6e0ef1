-- AlterTable
ALTER TABLE "Account" ADD COLUMN     "formerEmails" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "recoveryEndsAt" TIMESTAMP(3);
