import { count } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { listFollowUps } from "@/lib/operations/reviews/list-follow-ups";
import { RoleLink, TextLink, UserLink } from "../names/names";
import { Card } from "../ui/card";

const MOST_SHOWN = 50;

/** Of one review, or of all. It draws nothing where there are none. */
export async function FollowUps({ model: { context, policy }, review }: { model: Model; review?: string }) {
  const { items } = await listFollowUps(context, { review, all: true });
  return (
    items.length > 0 && (
      <Card
        flush
        title="Follow-ups"
        hint="Reviewers revoked these, and they can be changed only at their source. Each stays here until it is."
      >
        <ul className="divide-y">
          {items.slice(0, MOST_SHOWN).map(({ item, role, user, basis, review: from }) => (
            <li key={item} className="px-4 py-2.5 leading-6">
              {user === null ? (
                <>
                  {basis === "everyone" ? "Stop giving everyone" : "Change the rule of"}{" "}
                  <RoleLink layer="static" name={role} />.
                </>
              ) : (
                <>
                  In the directory, take <UserLink id={user} name={policy.user.get(user)?.name} /> out of{" "}
                  <RoleLink layer="static" name={role} />.
                </>
              )}{" "}
              {review === undefined && <TextLink href={links.review(from)}>See the review</TextLink>}
            </li>
          ))}
          {items.length > MOST_SHOWN && (
            <li className="px-4 py-2.5 text-muted">
              And {count(items.length - MOST_SHOWN, "more follow-up")}, which the evidence lists.
            </li>
          )}
        </ul>
      </Card>
    )
  );
}
