"use client";

import { count } from "@/lib/base/text/phrases";
import { DeleteSelected, EditButton } from "../forms/edit-button";
import { AssignRole } from "../roles/assign-role";
import { useSelection } from "../table/data-table";
import { Offboard } from "./offboard";

export function UserBulkActions() {
  const { keys, clear } = useSelection();
  const users = keys.map((key): string => JSON.parse(key)[0]);
  const toggle = (verb: string, disabled: boolean) => (
    <EditButton
      text={verb}
      submission={{
        edit: { action: "disable", users, disabled },
        title: `${verb} ${count(users.length, "user")}?`,
        verb,
        done: `${verb}d`,
        onDone: clear,
      }}
    />
  );
  return (
    <>
      <AssignRole users={users} onDone={clear} />
      <Offboard users={users} who={count(users.length, "user")} onDone={clear} />
      {toggle("Disable", true)}
      {toggle("Enable", false)}
      <DeleteSelected kind="user" />
    </>
  );
}
