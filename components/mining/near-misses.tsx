import type { Mining } from "@/lib/analysis/mining/proposal";
import { permissionsInWords, usersInWords } from "@/lib/analysis/mining/words";
import { Card, Code, Facts } from "../ui/card";

export function NearMisses({ mining, names }: { mining: Mining; names: string[] }) {
  if (!mining.proposals.some(({ nearMiss }) => nearMiss)) return null;
  return (
    <Card
      title="Near misses"
      hint="A rule almost fits these roles. Look at the exceptions: they are often access that nobody should have."
      flush
    >
      <ul tabIndex={0} aria-label="Roles with exceptions" className="max-h-96 divide-y overflow-y-auto">
        {mining.proposals.map(
          ({ nearMiss, permissions }, index) =>
            nearMiss && (
              <li key={index} className="space-y-2 px-4 py-3">
                <p className="wrap-anywhere">
                  <span className="font-medium">{names[index]}</span> is almost <Code>{nearMiss.rule}</Code>
                </p>
                <Facts
                  rows={[
                    ["Gives", permissionsInWords(mining, permissions, 5)],
                    nearMiss.unexpected.length > 0 && [
                      "Held outside the rule by",
                      <span key="users" className="font-medium text-deny">
                        {usersInWords(mining, nearMiss.unexpected)}
                      </span>,
                    ],
                    nearMiss.lacking.length > 0 && [
                      "Matches, but is not held by",
                      usersInWords(mining, nearMiss.lacking),
                    ],
                  ]}
                />
              </li>
            ),
        )}
      </ul>
    </Card>
  );
}
