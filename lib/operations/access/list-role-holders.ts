import { z } from "zod";
import { holderDetails, holdersOf, type Holder } from "../../analysis/access/role-holders";
import { requireRole } from "../kit/look-up";
import { defineOperation } from "../kit/operation";
import { mapItems, PAGE_INPUT, pageOfUnsorted, pageSchema } from "../kit/paging";
import { openView, READ_AT, VIEW_INPUT } from "../policy/open-view";
import { STANDING } from "../schemas/access";
import { layer, text } from "../schemas/basics";

const HOLDER = z.object({ user: z.string(), ...STANDING, barredBy: z.string().optional() }).meta({ id: "Holder" });

/** Everyone who has a role in any way, through a senior too. */
export const listRoleHolders = defineOperation({
  permission: "policy.read",
  input: z.object({ layer, role: text, ...PAGE_INPUT, ...VIEW_INPUT }),
  output: pageSchema(HOLDER).extend(READ_AT),
  async work(context, input) {
    const { engine, revision, at } = await openView(context, input);
    const node = requireRole(engine, input.layer, input.role);
    const page = pageOfUnsorted(input, holdersOf(engine, node, at), ({ entry }) => entry.id);
    const describe = (holder: Holder) => ({
      user: holder.entry.id,
      state: holder.state,
      ...holderDetails(engine, holder, node, at),
    });
    return { revision, ...mapItems(page, describe) };
  },
});
