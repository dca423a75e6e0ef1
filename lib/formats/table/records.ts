import { sameData } from "../../base/json";
import { count, quote } from "../../base/text/phrases";
import { LIMITS } from "../../policy/limits";
import { copyPolicy, joinKey, put } from "../../policy/model";
import type { Outcomes } from "../kinds";
import { CHOICES } from "../options";
import { flag } from "../report";
import { AttributeColumns } from "./attribute-columns";
import { edited, removeWhere } from "./edit-policy";
import type { Row } from "./sheet";
import { findLeavers, nameReader } from "./staff";
import { statusReader } from "./status";
import type { Table } from "./table";

/** One record for each key. Rows that share a key and differ need a decision. */
function distinct<Item extends { id: string }>(table: Table, read: (row: Row) => [key: string, Item] | undefined) {
  const { options, report } = table;
  const items = new Map<string, Item>();
  const rowOf = new Map<string, number>();
  let repeats = 0;
  for (const row of table.rows) {
    const [key, item] = read(row) ?? [];
    if (key === undefined || !item) continue;
    const earlier = items.get(key);
    if (!earlier) rowOf.set(key, row.number);
    else if (options.duplicates || sameData(earlier, item)) repeats++;
    else {
      report.ask(table.placeOf(row, table.column("id")!), {
        option: "duplicates",
        text: `The id ${quote(item.id)} is given twice, in rows ${rowOf.get(key)} and ${row.number}, which differ.`,
        choices: CHOICES.duplicates,
      });
    }
    if (!earlier || options.duplicates === "last") items.set(key, item);
  }
  if (repeats > 0) report.notes.push(`Dropped ${count(repeats, "row")} with a repeated id.`);
  report.throwIfAny();
  return items;
}

export function importUsers(table: Table): Outcomes {
  const { base } = table;
  const attributes = new AttributeColumns(table, "user");
  const nameIn = nameReader(table);
  const isDisabled = statusReader(table);
  const leavers = findLeavers(table);
  const users = distinct(table, (row) => {
    const id = table.name(row, "id");
    const user = {
      name: nameIn(row),
      disabled: leavers.has(row) || isDisabled(row),
      attributes: attributes.valuesIn(row),
    };
    return id === undefined ? undefined : [id, { id, ...user }];
  });
  const cleared = copyPolicy(base);
  for (const user of base.user.values()) if (users.has(user.id)) put(cleared, "user", attributes.withoutListed(user));
  const merged = attributes.mergeInto(cleared, { users: [...users.values()] });
  return {
    merge: () => merged,
    disable: edited(merged, (policy) => {
      for (const user of base.user.values()) if (!users.has(user.id)) put(policy, "user", { ...user, disabled: true });
    }),
    replace: edited(merged, (policy) => {
      removeWhere(policy.user, ({ id }) => !users.has(id));
      removeWhere(policy.membership, ({ user }) => !users.has(user));
      removeWhere(policy.delegation, ({ by, to }) => !users.has(by) || !users.has(to));
    }),
  };
}

export function importObjects(table: Table): Outcomes {
  const { base } = table;
  const attributes = new AttributeColumns(table, "object");
  const hasTypes = table.column("type") !== undefined;
  if (!hasTypes && !table.options.objectType) table.failMissing("type", flag("objectType", "TYPE"));
  const objects = distinct(table, (row) => {
    const type = hasTypes ? table.name(row, "type") : table.options.objectType;
    const id = table.name(row, "id", LIMITS.objectIdLength);
    const values = attributes.valuesIn(row);
    return type && id ? [joinKey(type, id), { type, id, attributes: values }] : undefined;
  });
  const cleared = copyPolicy(base);
  for (const [key, object] of base.object)
    if (objects.has(key)) put(cleared, "object", attributes.withoutListed(object));
  const types = new Set([...objects.values()].map(({ type }) => type));
  const merged = attributes.mergeInto(cleared, {
    objectTypes: Object.fromEntries([...types].map((type) => [type, { operations: [] }])),
    objects: [...objects.values()],
  });
  return {
    merge: () => merged,
    replace: edited(merged, (policy) =>
      removeWhere(policy.object, ({ type, id }) => types.has(type) && !objects.has(joinKey(type, id))),
    ),
  };
}
