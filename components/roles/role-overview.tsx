import { listed } from "@/lib/analysis/access/catalog";
import { inheritedPermissions } from "@/lib/analysis/access/role-holders";
import { capitalize } from "@/lib/base/text/phrases";
import type { Model } from "@/lib/console/model";
import type { RoleNode } from "@/lib/engine/nodes";
import { NARROWING_LAYERS } from "@/lib/policy/model";
import { termsInWords } from "@/lib/policy/requestable";
import { zoneLabel } from "@/lib/policy/time-words";
import { weekSpans } from "@/lib/rules/schedule";
import { ruleInWords, scheduleInWords } from "@/lib/rules/words";
import { ConstraintLink, RoleLinks, UserLink } from "../names/names";
import { WeekGrid } from "../rules/week-grid";
import { Card, Code, Facts, Muted } from "../ui/card";
import { PermissionMatrix } from "./permission-matrix";

const MOST_LINKS = 30;

export function RoleOverview({ model: { engine, policy, zone }, node }: { model: Model; node: RoleNode }) {
  const { layer, name, everyone, staticRoles, schedule, delegable, inherits, permissions, owners, requestable } =
    node.role;
  const inherited = inheritedPermissions(engine, node.juniors);
  const inheritedTypes = new Set(inherited.map(([type]) => type));
  const types = listed(engine, "objectType").filter(
    (type) => inheritedTypes.has(type.name) || Object.hasOwn(permissions, type.name),
  );
  const constraints = [...policy.constraint.values()].filter(({ roles, under }) =>
    layer === "static" ? roles.includes(name) : layer === "dynamic" && under === name,
  );
  const paired = NARROWING_LAYERS.map((other) => ({
    layer: other,
    names: [...engine.graph.roles[other].values()]
      .filter(({ pairedWith }) => pairedWith.includes(node))
      .map((role) => role.name),
  }));
  const hours =
    schedule && `${capitalize(scheduleInWords(schedule))}, by the clocks of ${zoneLabel(schedule.timezone ?? zone)}`;
  return (
    <div className="grid items-start gap-4 xl:grid-cols-2">
      <Card title="Definition">
        <Facts
          rows={[
            [
              layer === "static" ? "Held by" : "Eligible",
              everyone ? (
                "Everyone"
              ) : (
                <>
                  Its members{layer === "static" && node.rule && ", and whoever matches its rule"}
                  {staticRoles.length > 0 && (
                    <>
                      , and those with <RoleLinks layer="static" names={staticRoles} most={MOST_LINKS} /> active
                    </>
                  )}
                </>
              ),
            ],
            node.rule && [
              "Rule",
              <>
                <p>{capitalize(ruleInWords(node.rule.expression))}.</p>
                <Muted>
                  <Code>{node.role.rule}</Code>
                </Muted>
              </>,
            ],
            schedule && [
              "Schedule",
              <>
                <p className="mb-2">{hours}.</p>
                <WeekGrid spans={weekSpans(schedule)} label={hours!} />
              </>,
            ],
            [
              "Inherits",
              inherits.length > 0 ? (
                <RoleLinks layer={layer} names={inherits} most={MOST_LINKS} />
              ) : (
                <Muted>No role</Muted>
              ),
            ],
            [
              "Inherited by",
              node.seniors.length > 0 ? (
                <RoleLinks layer={layer} names={node.seniors.map((senior) => senior.name)} most={MOST_LINKS} />
              ) : (
                <Muted>No role</Muted>
              ),
            ],
            paired.some(({ names }) => names.length > 0) && [
              "Makes eligible for",
              <span key="paired" className="flex flex-wrap gap-1">
                {paired.map(
                  (roles) => roles.names.length > 0 && <RoleLinks key={roles.layer} {...roles} most={MOST_LINKS} />,
                )}
              </span>,
            ],
            constraints.length > 0 && [
              "Constraints",
              <span key="constraints" className="flex flex-wrap gap-x-3">
                {constraints.map((constraint) => (
                  <ConstraintLink key={constraint.name} name={constraint.name} />
                ))}
              </span>,
            ],
            delegable && ["Delegation", "A holder may lend it, with all its juniors."],
            owners && [
              "Owners",
              <span key="owners" className="flex flex-wrap gap-x-3">
                {owners.map((id) => (
                  <UserLink key={id} id={id} name={policy.user.get(id)?.name} />
                ))}
              </span>,
            ],
            requestable && ["Requested", `${capitalize(termsInWords(requestable))}.`],
          ]}
        />
      </Card>
      <Card
        flush
        title="Permissions"
        hint={
          layer === "static"
            ? "Ticked ones are its own, dashed ones inherited, and it lacks those struck out."
            : "It lets these through, and grants nothing. Dashed ones are inherited."
        }
      >
        <PermissionMatrix
          layer={layer}
          types={types.map((type) => ({ name: type.name, operations: type.operations }))}
          permissions={permissions}
          inherited={inherited}
        />
      </Card>
    </div>
  );
}
