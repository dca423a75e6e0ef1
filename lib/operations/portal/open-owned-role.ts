import { z } from "zod";
import { listedByKey } from "../../analysis/access/catalog";
import { holderCount } from "../../analysis/access/role-holders";
import { permissionsOfAll } from "../../analysis/access/ways";
import { reach } from "../../base/collections";
import { matcherFor } from "../../base/text/search";
import { juniorsOf } from "../../engine/nodes";
import { spanOf } from "../../engine/periods";
import { nameOf } from "../../governance/people";
import { GrantOrigins } from "../../governance/requests/origins";
import { spanInWords } from "../../governance/requests/words";
import { joinKey, type Period } from "../../policy/model";
import { isOwner, ownersMayAssign, termsInWords } from "../../policy/requestable";
import { findGroupsOfRoles } from "../../store/directory/groups";
import { readGrantsOf, readRequests } from "../../store/requests/records";
import { found } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { searchText, text } from "../schemas/basics";
import { presentLoans } from "./list-own-roles";
import { FOR_A_PAGE, openVisit } from "./visit";

const MOST_MEMBERS = 100;
const MOST_REQUESTS = 10;

/** One role with its named members, for an owner. For anyone else there is none. */
export const openOwnedRole = defineOperation({
  permission: "portal.read",
  input: z.object({ name: text, search: searchText.optional() }),
  output: FOR_A_PAGE,
  async work(context, { name, search = "" }) {
    const visit = await openVisit(context);
    const { db, engine, person, now } = visit;
    const { policy } = engine;
    const candidate = engine.graph.roles.static.get(name);
    const node = found(candidate && isOwner(candidate.role, person.user) ? candidate : undefined, "role", name);
    const { description, requestable, everyone } = node.role;
    const isAhead = (period: Period) => spanOf(period).until > now;
    const members = listedByKey(engine, "membership", joinKey(node.key, "")).filter(({ periods }) =>
      periods.some(isAhead),
    );
    const matches = matcherFor(search);
    const matching = members.filter(({ user }) => matches(`${user} ${nameOf(policy, user)}`));
    const shown = matching.slice(0, MOST_MEMBERS);
    const facts = {
      description,
      terms: requestable && termsInWords(requestable),
      maxDuration: requestable?.maxDuration,
      gives: [...permissionsOfAll(engine, reach([node], juniorsOf))].map(
        ({ type, operation }) => `${operation} ${type}`,
      ),
      holders: holderCount(engine, node, now),
      hasOtherWays: everyone || node.rule !== undefined || node.seniors.length > 0,
      loans: presentLoans(visit, listedByKey(engine, "delegation", joinKey(name, ""))),
    };

    const grants = await readGrantsOf(
      db,
      shown.map(({ user }) => user),
      now,
    );
    const origins = new GrantOrigins(policy, grants, true);
    const isDirectoryGroup = (await findGroupsOfRoles(db, [name])).size > 0;
    return {
      ...facts,
      isDirectoryGroup,
      mayAssign: ownersMayAssign(node.role) && !isDirectoryGroup,
      total: members.length,
      matching: matching.length,
      members: shown.map(({ user, periods }) => ({
        user,
        name: nameOf(policy, user),
        isDisabled: policy.user.get(user)?.disabled ?? true,
        periods: periods
          .filter(isAhead)
          .map(
            (period) =>
              origins.of(user, name, period, now)?.words ?? (spanInWords(policy, period, now) || "with no end"),
          ),
      })),
      requests: (await readRequests(db, { role: name }, now, { take: MOST_REQUESTS })).map(visit.viewOf),
    };
  },
});
