import { Plus } from "lucide-react";
import { TextLink } from "@/components/names/names";
import { EndingSoon, OwnPermissions, OwnRoles } from "@/components/portal/own-access";
import { portalPage } from "@/components/portal/portal-page";
import { ButtonLink } from "@/components/ui/button";
import { Code } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { count } from "@/lib/base/text/phrases";
import { getOwnAccess } from "@/lib/operations/portal/get-own-access";

export const metadata = { title: "My access" };

export default portalPage("access", async ({ context, user, waiting, toReview, zone }) => {
  const { roles, permissions } = await getOwnAccess(context, {});
  return (
    <Page
      title="My access"
      description={
        user && (
          <>
            You are {user.name}, and your user id is <Code>{user.id}</Code>.
          </>
        )
      }
      actions={
        user && (
          <ButtonLink look="primary" icon={Plus} href="/request">
            Ask for access
          </ButtonLink>
        )
      }
    >
      {waiting > 0 && (
        <Notice kind="warning">
          <TextLink href="/portal/approvals">
            {count(waiting, "request waits", "requests wait")} for your decision.
          </TextLink>
        </Notice>
      )}
      {!!toReview && (
        <Notice kind="warning">
          <TextLink href="/portal/reviews">{count(toReview, "item waits", "items wait")} for your review.</TextLink>
        </Notice>
      )}
      {user && (
        <>
          <EndingSoon roles={roles} zone={zone} />
          <OwnRoles roles={roles} />
          <OwnPermissions permissions={permissions} />
        </>
      )}
    </Page>
  );
});
