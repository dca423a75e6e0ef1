import { PackageOpen } from "lucide-react";
import { TextLink } from "@/components/names/names";
import { OfferDetail, OfferRows } from "@/components/portal/offers";
import { portalPage, type Portal } from "@/components/portal/portal-page";
import { NoRows } from "@/components/portal/rows";
import { SearchBox } from "@/components/portal/search-box";
import { Card } from "@/components/ui/card";
import { EmptyState, Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import type { Need } from "@/lib/analysis/requests/gains";
import { quote } from "@/lib/base/text/phrases";
import { matcherFor } from "@/lib/base/text/search";
import { givenIn } from "@/lib/console/links";
import { listOffers, type Offer } from "@/lib/operations/portal/list-offers";

export const metadata = { title: "Ask for access" };

const CATALOGUE = { label: "Ask for access", href: "/request" };
const SEARCHED_FROM = 8;

async function oneRole({ context, zone }: Portal, role: string, task?: string) {
  const [offer] = (await listOffers(context, { role })).offers;
  return (
    <Page title={offer ? role : "Not available"} parent={CATALOGUE}>
      {offer ? (
        <OfferDetail offer={offer} zone={zone} task={task} />
      ) : (
        <Notice>{quote(role)} is not a role that you can ask for.</Notice>
      )}
    </Page>
  );
}

/** Where an application sends someone whom it had to deny. */
async function forNeed({ context, zone }: Portal, need: Need, task?: string) {
  const { offers, meetingNeed, present } = await listOffers(context, { need });
  const [least, ...others] = meetingNeed;
  const inTheWay = offers.filter(({ isInTheWay }) => isInTheWay);
  const wanted = `${quote(need.operation)} on ${quote(need.type)}${need.object ? `, for ${quote(need.object)}` : ""}`;
  return (
    <Page title="Ask for access" description={`You need ${wanted}.`}>
      {present && (
        <Notice
          kind={present.conditions ? "info" : "success"}
          title={present.conditions ? "Your roles allow this only under conditions" : "You have this already"}
        >
          {present.conditions
            ? `If you were denied, one of these was not met: ${present.conditions}.`
            : "Go back, and try again."}
        </Notice>
      )}
      {least && (
        <>
          <Notice kind="success" title={`${least.role} is the smallest role that would allow it`}>
            {least.meetsNeed?.conditions && `Even with it, the conditions are: ${least.meetsNeed.conditions}.`}
          </Notice>
          <OfferDetail offer={least} zone={zone} task={task} />
        </>
      )}
      {!least && (!present || present.conditions) && (
        <Notice title="No role that you can ask for would allow it">
          Ask your manager or an administrator, or <TextLink href="/request">see what you can ask for</TextLink>.
        </Notice>
      )}
      {others.length > 0 && (
        <Card flush title="Other roles that would allow it">
          <OfferRows offers={others} task={task} />
        </Card>
      )}
      {inTheWay.length > 0 && (
        <Card flush title="Roles that have it, but conflict with yours">
          <OfferRows offers={inTheWay} task={task} />
        </Card>
      )}
    </Page>
  );
}

const textOf = ({ role, description = "", gains }: Offer) =>
  [role, description, ...gains.flatMap(({ operation, type }) => [operation, type])].join(" ");

async function catalogue({ context }: Portal, search: string, task?: string) {
  const { offers } = await listOffers(context, {});
  const matches = matcherFor(search);
  const shown = offers.filter((offer) => matches(textOf(offer)));
  return (
    <Page title="Ask for access" description="The roles that you can ask for. Each ends by itself.">
      {(offers.length >= SEARCHED_FROM || search) && <SearchBox label="Search roles" value={search} />}
      <Card flush>
        {offers.length === 0 && (
          <EmptyState icon={PackageOpen} title="There is nothing that you can ask for">
            An administrator chooses which roles can be requested, and by whom.
          </EmptyState>
        )}
        {offers.length > 0 && shown.length === 0 && <NoRows>No role matches.</NoRows>}
        <OfferRows offers={shown} task={task} />
      </Card>
    </Page>
  );
}

export default portalPage("ask", (portal, query) => {
  const [role, operation, type, object, task] = ["role", "operation", "type", "id", "task"].map((name) =>
    givenIn(query, name),
  );
  if (role) return oneRole(portal, role, task);
  if (operation && type) return forNeed(portal, { operation, type, object }, task);
  return catalogue(portal, query.get("q") ?? "", task);
});
