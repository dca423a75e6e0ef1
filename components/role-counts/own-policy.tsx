import { Pickaxe } from "lucide-react";
import type { PolicyCounts } from "@/lib/analysis/mining/role-counts";
import { count, formatNumber } from "@/lib/base/text/phrases";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Bars } from "./bars";

export function OwnPolicy({ counts }: { counts: PolicyCounts }) {
  const { staticRoles, dynamicRoles, staticCombinations, flatRoles } = counts;
  const roles = staticRoles + dynamicRoles;
  return (
    <Card title="Your policy" hint="Its static and dynamic roles, beside a flat table that would do their work.">
      <div className="space-y-4">
        {flatRoles === 0 ? (
          <p className="text-muted">Nobody has any access yet, so there is nothing to compare.</p>
        ) : (
          <>
            <Bars
              split={roles}
              detail={`${formatNumber(staticRoles)} static + ${formatNumber(dynamicRoles)} dynamic`}
              flat={flatRoles}
            />
            <p>
              Your users hold {count(staticCombinations, "distinct combination")} of static roles. A flat table needs a
              role for each with each dynamic role that it can use, and one for what needs no condition.{" "}
              {flatRoles > roles
                ? `Keeping the two apart saves ${count(flatRoles - roles, "role")}.`
                : "Here, keeping the two apart saves no roles."}
            </p>
            <p className="text-xs text-muted">
              Dynamic roles are counted one at a time: where several can hold at once, a flat table would need more.
              Object roles are left out on both sides.
            </p>
          </>
        )}
        <ButtonLink href="/mining" icon={Pickaxe}>
          Look for fewer roles
        </ButtonLink>
      </div>
    </Card>
  );
}
