-- AlterTable
ALTER TABLE "Draft" ADD COLUMN     "editors" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AlterTable
ALTER TABLE "LogEntry" ADD COLUMN     "renames" TEXT;
