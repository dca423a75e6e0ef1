import { z } from "zod";
import { permissionsOfAll } from "../../analysis/access/ways";
import { permissionKey } from "../../analysis/impact/scope";
import { requireUser } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { PERMISSION } from "../schemas/access";
import { text } from "../schemas/basics";
import { getSession } from "./get-session";

/** What a session's active static roles grant. Dynamic and object roles may narrow each. */
export const listSessionPermissions = defineOperation({
  permission: "sessions.read",
  input: z.object({ id: text, ...PAGE_INPUT }),
  output: pageSchema(PERMISSION),
  async work(context, { id, ...paging }) {
    const { live, user, roles } = await getSession(context, { id });
    const { engine } = context.store.live;
    const { holdings } = engine;
    const entry = requireUser(engine, user);
    const active = live && !entry.user.disabled ? holdings.activate(holdings.of(entry, Date.now()), roles).roles : [];
    const page = pageOfUnsorted(paging, permissionsOfAll(engine, active), permissionKey);
    return mapItems(page, ({ type, operation }) => ({ type, operation }));
  },
});
