import { count, formatNumber, joinFew } from "../../base/text/phrases";
import type { Mining } from "./mined-roles";

const MOST_NAMED = 40;

export const usersInWords = ({ users }: Mining, chosen: number[], most = MOST_NAMED) =>
  joinFew(
    chosen.map((user) => users[user]!),
    most,
  );

export const permissionsInWords = ({ permissions }: Mining, chosen: number[], most = MOST_NAMED) =>
  joinFew(
    chosen.map((index) => `${permissions[index]!.operation} ${permissions[index]!.type}`),
    most,
  );

export function minimalityInWords({ proposals, lowerBound }: Mining): string {
  return proposals.length === lowerBound
    ? "This is proven minimal: no fewer roles can do it."
    : `This is not proven minimal: at least ${formatNumber(lowerBound)} are needed.`;
}

export function outcomeInWords(mining: Mining): string {
  const { proposals, pairs } = mining;
  const users = new Set(proposals.flatMap(({ holders }) => holders)).size;
  const given = `${count(pairs, "pair")} of ${count(users, "user")} and ${count(mining.permissions.length, "permission")}`;
  return `${count(proposals.length, "role gives", "roles give")} exactly the ${given}.`;
}
