import type { ReactNode } from "react";
import { permissionsInWords } from "@/lib/analysis/mining/words";
import { formatNumber } from "@/lib/base/text/phrases";
import type { MiningResult } from "@/lib/operations/imports/mine-roles";
import { UserLink } from "../names/names";
import { Card, Code, Facts, Muted } from "../ui/card";

const MOST_LINKED = 50;

export function NearMisses({ mining, names }: { mining: MiningResult; names: string[] }) {
  const misses = mining.proposals.flatMap(({ nearMiss, permissions }, index) =>
    nearMiss ? { ...nearMiss, permissions, index } : [],
  );
  if (misses.length === 0) return null;
  const exceptions = (term: string, users: number[]): [string, ReactNode] | false =>
    users.length > 0 && [term, <Users key={term} mining={mining} users={users} />];
  return (
    <Card
      title="Near misses"
      hint="A rule almost fits these roles. Look at the exceptions: they are often access that nobody should have."
      flush
    >
      <ul tabIndex={0} aria-label="Roles with exceptions" className="max-h-96 divide-y overflow-y-auto">
        {misses.map(({ index, rule, permissions, unexpected, lacking }) => (
          <li key={index} className="space-y-2 px-4 py-3">
            <p className="wrap-anywhere">
              <span className="font-medium">{names[index]}</span> is almost <Code>{rule}</Code>
            </p>
            <Facts
              rows={[
                ["Gives", permissionsInWords(mining, permissions, 5)],
                exceptions("Held outside the rule by", unexpected),
                exceptions("Matched, but not held by", lacking),
              ]}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Users({ mining, users }: { mining: MiningResult; users: number[] }) {
  return (
    <span className="flex flex-wrap gap-x-3">
      {users.slice(0, MOST_LINKED).map((user) => {
        const id = mining.users[user]!;
        const name = mining.userNames[user];
        return name ? <UserLink key={id} id={id} name={name} /> : <span key={id}>{id}</span>;
      })}
      {users.length > MOST_LINKED && <Muted>and {formatNumber(users.length - MOST_LINKED)} more</Muted>}
    </span>
  );
}
