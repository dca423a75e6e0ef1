import { notFound } from "next/navigation";
import { removeMember } from "@/app/actions/requests";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { GiveRole } from "@/components/portal/give-role";
import { LoanRows } from "@/components/portal/loan-rows";
import { portalPage } from "@/components/portal/portal-page";
import { NoRows, Row, Rows } from "@/components/portal/rows";
import { SearchBox } from "@/components/portal/search-box";
import { RequestRows } from "@/components/requests/request-rows";
import { titleFrom } from "@/components/shell/model-page";
import { Badge } from "@/components/ui/badge";
import { Card, Code, Facts, Muted } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { capitalize, count, formatNumber, joinFew } from "@/lib/base/text/phrases";
import { unlessMissing } from "@/lib/console/model";
import { openOwnedRole } from "@/lib/operations/portal/open-owned-role";

export const generateMetadata = titleFrom("name");

const SEARCHED_FROM = 10;

export default portalPage<"name">("roles", async ({ context, user, zone, now }, query, { name }) => {
  const search = query.get("q") ?? "";
  const role = (await unlessMissing(openOwnedRole(context, { name, search }))) ?? notFound();
  const { members, total, matching, hasOtherWays } = role;
  const gives = joinFew(role.gives, 20) || "no permission";
  const keeps = hasOtherWays ? " They keep the role if a rule or another role gives it to them." : "";
  return (
    <Page
      title={name}
      parent={{ label: "My roles", href: "/portal/roles" }}
      description={role.description}
      actions={
        role.mayAssign && (
          <GiveRole
            how="assign"
            role={name}
            maxDuration={role.maxDuration}
            description={`They get it at once, and with it: ${gives}.`}
          />
        )
      }
    >
      <Card>
        <Facts
          rows={[
            ["Gives", gives],
            [
              "Held by",
              `${count(role.holders, "person", "people")}${hasOtherWays ? ", counting those who have it by a rule or through another role" : ""}`,
            ],
            role.terms !== undefined && ["Requested", `${capitalize(role.terms)}.`],
          ]}
        />
      </Card>
      {!role.mayAssign && (
        <Notice>
          {role.isDirectoryGroup
            ? "Its members belong to the company's directory, and are changed there."
            : "Others have to approve it too, so people ask for it and you cannot add them yourself."}
        </Notice>
      )}
      {(total >= SEARCHED_FROM || search) && <SearchBox label="Search members" value={search} />}
      <Card
        flush
        title="Members"
        hint={
          matching > members.length &&
          `The first ${members.length} of ${formatNumber(matching)}. Search for the others.`
        }
      >
        {members.length === 0 && <NoRows>{total === 0 ? "Nobody is a member." : "No member matches."}</NoRows>}
        <Rows>
          {members.map((member) => (
            <Row
              key={member.user}
              title={member.name}
              badges={
                <>
                  <Muted>
                    <Code>{member.user}</Code>
                  </Muted>
                  {member.isDisabled && <Badge tone="deny">disabled</Badge>}
                </>
              }
              action={
                !role.isDirectoryGroup && (
                  <ConfirmButton
                    title={`Remove ${member.name} from ${name}`}
                    description={`Their membership ends at once, with any that was to start later.${keeps}`}
                    verb="Remove"
                    done="Removed"
                    action={removeMember.bind(null, name, member.user)}
                  />
                )
              }
            >
              {member.periods.map((words) => (
                <p key={words}>{capitalize(words)}.</p>
              ))}
            </Row>
          ))}
        </Rows>
      </Card>
      {role.loans.length > 0 && (
        <Card flush title="Loans">
          <LoanRows loans={role.loans} viewer={user?.id} />
        </Card>
      )}
      {role.requests.length > 0 && (
        <Card flush title="Latest requests">
          <RequestRows requests={role.requests} zone={zone} now={now} />
        </Card>
      )}
    </Page>
  );
});
