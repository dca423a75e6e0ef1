import { GiveRole } from "@/components/portal/give-role";
import { LoanRows } from "@/components/portal/loan-rows";
import { portalPage } from "@/components/portal/portal-page";
import { LinkRow, NoRows, Row, Rows } from "@/components/portal/rows";
import { Card } from "@/components/ui/card";
import { Page } from "@/components/ui/page";
import { count, joinFew } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { listOwnRoles } from "@/lib/operations/portal/list-own-roles";

export const metadata = { title: "My roles" };

const onLending = (juniors: string[]) =>
  `They get it at once${juniors.length > 0 ? `, together with ${joinFew(juniors, 8)}` : ""}. It counts only while you hold the role yourself.`;

export default portalPage("roles", async ({ context, user }) => {
  const { owned, lendable, lent, borrowed } = await listOwnRoles(context, {});
  const loans = [...lent, ...borrowed];
  return (
    <Page title="My roles" description="The roles that you can give to others.">
      <Card flush title="Roles that you own">
        {owned.length === 0 && <NoRows>You own no role. An administrator chooses each role&apos;s owners.</NoRows>}
        <Rows>
          {owned.map(({ name, description, members }) => (
            <LinkRow key={name} href={links.ownedRole(name)} title={name}>
              {description} {count(members, "member")}.
            </LinkRow>
          ))}
        </Rows>
      </Card>
      <Card flush title="Roles that you can lend" hint="For cover while you are away.">
        {lendable.length === 0 && <NoRows>None of your roles can be lent.</NoRows>}
        <Rows>
          {lendable.map(({ name, description, brings }) => (
            <Row key={name} title={name} action={<GiveRole how="lend" role={name} description={onLending(brings)} />}>
              {description}
            </Row>
          ))}
        </Rows>
      </Card>
      {loans.length > 0 && (
        <Card flush title="Loans">
          <LoanRows loans={loans} viewer={user?.id} />
        </Card>
      )}
    </Page>
  );
});
