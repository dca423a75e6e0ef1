export { isFilterError, type FilterError } from "../filter/filter-error";
export type { Plan, Term } from "../filter/plan";
export { toPrisma, type PrismaOptions, type PrismaWhere } from "../filter/prisma";
export type { Column, SqlOptions } from "../filter/sql/statement";
export { toSql, type SqlCondition } from "../filter/sql/to-sql";
