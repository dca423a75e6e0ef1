"use client";

import clsx from "clsx";
import { Check, CornerDownRight } from "lucide-react";
import { useMemo, useState } from "react";
import { own } from "@/lib/base/json";
import { count } from "@/lib/base/text/phrases";
import { matcherFor } from "@/lib/base/text/search";
import { links } from "@/lib/console/links";
import { ALL_OPERATIONS, type ObjectType } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { TextLink } from "../names/names";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/field";

export type Inherited = [type: string, [operation: string, junior: string][]][];

interface Props {
  layer: Layer;
  types: readonly Pick<ObjectType, "name" | "operations">[];
  permissions: Record<string, string[]>;
  inherited: Inherited;
  /** Without it, the matrix only shows. */
  onPermissions?(permissions: Record<string, string[]>): void;
}

const PAGE = 25;
const CELL = "relative inline-flex h-7 max-w-full items-center gap-1.5 rounded-md border px-2 text-xs";

function Cell({
  type,
  label,
  isOwn,
  junior,
  onOwn,
}: {
  type: string;
  label: string;
  isOwn: boolean;
  junior?: string;
  onOwn?(isOwn: boolean): void;
}) {
  const look = isOwn
    ? "border-tone/50 bg-tone/10 font-medium text-tone"
    : junior
      ? "border-dashed border-tone/60"
      : clsx("text-muted", !onOwn && "border-transparent line-through");
  const content = (
    <>
      <span className="truncate">{label}</span>
      {junior && (
        <span className="flex min-w-0 items-center gap-0.5 font-normal text-muted">
          <CornerDownRight size={11} role="img" aria-label="inherited from" className="shrink-0" />
          <span className="truncate">{junior}</span>
        </span>
      )}
    </>
  );
  if (!onOwn)
    return (
      <span className={clsx(CELL, look)}>
        {isOwn && <Check size={12} role="img" aria-label="listed" />}
        {content}
      </span>
    );
  return (
    <label className={clsx(CELL, look, "cursor-pointer hover:border-tone")}>
      <input
        type="checkbox"
        aria-label={`${label} ${type}`}
        className="size-3.5 shrink-0 accent-tone!"
        checked={isOwn}
        onChange={(event) => onOwn(event.target.checked)}
      />
      {content}
    </label>
  );
}

/** Object types down, and each one's operations across. It tells what the role lists itself from what it inherits. */
export function PermissionMatrix({ layer, types, permissions, inherited, onPermissions }: Props) {
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const [onlyListed, setOnlyListed] = useState(false);
  const juniors = useMemo(
    () => new Map(inherited.map(([type, operations]) => [type, new Map(operations)])),
    [inherited],
  );
  const matches = matcherFor(search);
  const rows = types.filter(
    ({ name, operations }) =>
      (!onlyListed || juniors.has(name) || own(permissions, name)) &&
      (matches(name) || operations.some((operation) => matches(`${name}.${operation}`))),
  );
  return (
    <div data-tone={layer}>
      {types.length > 10 && (
        <div className="flex flex-wrap items-center gap-3 border-b px-4 py-2.5">
          <input
            type="search"
            aria-label="Search permissions"
            placeholder={`Search ${count(types.length, "object type")}…`}
            className="control sm:w-64!"
            value={search}
            onChange={(event) => (setSearch(event.target.value), setLimit(PAGE))}
          />
          {onPermissions && (
            <Checkbox label="Only types with a permission" checked={onlyListed} onValue={setOnlyListed} />
          )}
        </div>
      )}
      <table className="w-full table-fixed">
        <tbody className="divide-y">
          {rows.slice(0, limit).map(({ name, operations }) => {
            const listed = own(permissions, name) ?? [];
            const hasAll = listed.includes(ALL_OPERATIONS);
            const setListed = onPermissions && ((next: string[]) => onPermissions({ ...permissions, [name]: next }));
            const toggle = (operation: string, isOwn: boolean) =>
              setListed!([
                ...(hasAll ? operations : listed).filter((other) => other !== operation),
                ...(isOwn ? [operation] : []),
              ]);
            return (
              <tr key={name} className="align-top">
                <th scope="row" className="w-[32%] py-3 pl-4 text-left font-medium wrap-anywhere">
                  {onPermissions ? (
                    breakable(name)
                  ) : (
                    <TextLink href={links.objectType(name)}>{breakable(name)}</TextLink>
                  )}
                </th>
                <td className="px-4 py-2">
                  <div className="flex flex-wrap gap-1.5">
                    {operations.map((operation) => (
                      <Cell
                        key={operation}
                        type={name}
                        label={operation}
                        isOwn={hasAll || listed.includes(operation)}
                        junior={juniors.get(name)?.get(operation)}
                        onOwn={setListed && ((isOwn) => toggle(operation, isOwn))}
                      />
                    ))}
                    {(setListed || hasAll) && (
                      <span className="ml-auto">
                        <Cell
                          type={name}
                          label="all, future ones too"
                          isOwn={hasAll}
                          onOwn={setListed && ((isOwn) => setListed(isOwn ? [ALL_OPERATIONS] : []))}
                        />
                      </span>
                    )}
                  </div>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {rows.length === 0 && (
        <p className="p-4 text-muted">
          {types.length > 0
            ? "No object type matches."
            : onPermissions
              ? "There are no object types yet. Add one, with its operations, under Object types."
              : "It lists no permissions, and inherits none."}
        </p>
      )}
      {rows.length > limit && (
        <div className="border-t px-4 py-2.5">
          <Button onClick={() => setLimit(limit + 4 * PAGE)}>
            Show more of the {count(rows.length - limit, "other type")}
          </Button>
        </div>
      )}
    </div>
  );
}

/** A long name such as storage.objectRetentions wraps at its dots and capitals, not in the middle of a word. */
const breakable = (name: string) =>
  name.split(/(?<=[./])|(?<=[a-z])(?=[A-Z])/).flatMap((part, index) => [index > 0 && <wbr key={index} />, part]);
