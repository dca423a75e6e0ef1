import { Ban, CalendarClock } from "lucide-react";
import { groupBy } from "@/lib/base/collections";
import { capitalize, joinFew, joinWords } from "@/lib/base/text/phrases";
import { withQuery } from "@/lib/console/links";
import type { getOwnAccess } from "@/lib/operations/portal/get-own-access";
import { formatTime } from "@/lib/policy/time-words";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { NoRows, Row, Rows } from "./rows";

type OwnAccess = Awaited<ReturnType<typeof getOwnAccess>>;

export function EndingSoon({ roles, zone }: Pick<OwnAccess, "roles"> & { zone: string }) {
  const ending = roles.flatMap(({ endsAt, ...role }) => (endsAt === undefined ? [] : { ...role, endsAt }));
  return (
    ending.length > 0 && (
      <Card flush title="Ends soon">
        <Rows>
          {ending
            .sort((one, other) => one.endsAt - other.endsAt)
            .map(({ name, endsAt, isRequestable }) => (
              <Row
                key={name}
                title={name}
                action={
                  isRequestable && <ButtonLink href={withQuery("/request", { role: name })}>Ask again</ButtonLink>
                }
              >
                <p className="flex items-center gap-1.5">
                  <CalendarClock size={14} className="shrink-0" aria-hidden /> {formatTime(endsAt, zone)}
                </p>
              </Row>
            ))}
        </Rows>
      </Card>
    )
  );
}

export function OwnRoles({ roles }: Pick<OwnAccess, "roles">) {
  return (
    <Card flush title="Your roles, and why you have them">
      {roles.length === 0 && <NoRows>You have no roles yet.</NoRows>}
      <Rows>
        {roles.map(({ name, isHeld, suspendedBy, why }) => (
          <Row
            key={name}
            title={name}
            badges={
              suspendedBy.length > 0 ? (
                <Badge tone="deny" icon={Ban}>
                  suspended
                </Badge>
              ) : (
                !isHeld && <Badge>not yet</Badge>
              )
            }
          >
            {why.map((words) => (
              <p key={words}>{capitalize(words)}.</p>
            ))}
            {suspendedBy.length > 0 && (
              <p>
                It cannot be held together with another of your roles ({joinWords(suspendedBy)}). Ask an administrator.
              </p>
            )}
          </Row>
        ))}
      </Rows>
    </Card>
  );
}

export function OwnPermissions({ permissions }: Pick<OwnAccess, "permissions">) {
  const alike = groupBy(permissions, ({ type, conditions, roles }) => JSON.stringify([type, conditions, roles]));
  return (
    <Card flush title="What you can do">
      {permissions.length === 0 && <NoRows>Nothing yet.</NoRows>}
      <Rows>
        {[...alike].map(
          ([key, [first, ...others]]) =>
            first && (
              <Row
                key={key}
                title={`${first.type}: ${[first, ...others].map(({ operation }) => operation).join(", ")}`}
                badges={first.isBlocked && <Badge tone="deny">blocked</Badge>}
              >
                {first.conditions && <p className="text-ink">{capitalize(first.conditions)}.</p>}
                <p>Through {joinFew(first.roles)}.</p>
              </Row>
            ),
        )}
      </Rows>
    </Card>
  );
}
