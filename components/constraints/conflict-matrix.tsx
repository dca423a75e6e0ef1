import Link from "next/link";
import type { ConflictMatrix as Matrix } from "@/lib/analysis/conflicts/matrix";
import { formatNumber, joinWords } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { RoleLink } from "../names/names";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { FORMS } from "./forms";

export function ConflictMatrix({ matrix: { roles, cells, total } }: { matrix: Matrix }) {
  const cut =
    total > roles.length
      ? ` These are ${roles.length} of ${formatNumber(total)} roles: open one constraint to see its own.`
      : "";
  return (
    <Card
      title="Which roles exclude which"
      hint={`Each pair, with all that both inherit. A mark on the diagonal is a role that breaks a constraint by itself.${cut}`}
    >
      <div tabIndex={0} role="region" aria-label="Conflict matrix" className="relative overflow-x-auto">
        <table className="border-separate border-spacing-0.5">
          <thead>
            <tr>
              <td />
              {roles.map((name) => (
                <th key={name} scope="col" className="pb-1 align-bottom text-xs font-medium">
                  <span className="mx-auto block max-h-32 rotate-180 truncate [writing-mode:vertical-rl]">{name}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {roles.map((name, row) => (
              <tr key={name}>
                <th scope="row" className="max-w-44 pr-2 text-right">
                  <RoleLink layer="static" name={name} />
                </th>
                {cells[row]!.map((broken, column) => {
                  const [first] = broken;
                  const Icon = first && FORMS[first.form].icon;
                  const label = `${name} with ${roles[column]}: ${joinWords(broken.map(({ constraint }) => constraint))}`;
                  return (
                    <td
                      key={column}
                      className={`size-9 min-w-9 rounded p-0 ${row === column ? "bg-line" : "bg-sunken"}`}
                    >
                      {Icon && (
                        <Link
                          href={links.constraint(first.constraint)}
                          prefetch={false}
                          title={label}
                          aria-label={label}
                          data-tone={FORMS[first.form].tone}
                          className="grid size-9 place-items-center rounded bg-tone/15 text-tone hover:bg-tone/30"
                        >
                          <Icon size={16} aria-hidden />
                        </Link>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="mt-3 flex flex-wrap gap-2">
        {Object.values(FORMS).map(({ title, tone, icon }) => (
          <Badge key={title} tone={tone} icon={icon}>
            {title}
          </Badge>
        ))}
      </p>
    </Card>
  );
}
