"use client";

import { Plus, Unlink } from "lucide-react";
import { useState } from "react";
import { formatNumber } from "@/lib/base/text/phrases";
import type { Hierarchy } from "@/lib/console/hierarchy";
import { surelyChangedNothing } from "../forms/certainty";
import { useSubmission } from "../forms/use-submission";
import { RoleLink } from "../names/names";
import { useQuery } from "../table/use-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { useModel } from "../ui/model-context";
import { Notice } from "../ui/notice";
import { ChoicePopover, Picker } from "../ui/picker";
import { Graph, type Link } from "./graph";

export function HierarchyEditor({ hierarchy }: { hierarchy: Hierarchy }) {
  const { layer, nodes, edges, total, centre } = hierarchy;
  const { mayEdit } = useModel();
  const { query, update } = useQuery();
  const { submit, dialog, problem, errors, dismiss } = useSubmission();
  const [selectedLink, setSelectedLink] = useState<Link>();
  const selected = nodes.find(({ name }) => name === (query.get("role") ?? centre))?.name;
  const source = { kind: "role", within: layer } as const;

  function select(role: string | undefined) {
    dismiss();
    setSelectedLink(undefined);
    // A neighbourhood must stay around something.
    if (role !== undefined || centre === undefined) update({ role });
  }
  function setLink({ senior, junior }: Link, present: boolean) {
    const title = present ? `Let ${senior} inherit ${junior}?` : `Stop ${senior} inheriting ${junior}?`;
    submit({
      edit: { action: "inherit", layer, senior, junior, present },
      title,
      verb: present ? "Add the edge" : "Remove the edge",
      done: present ? "Added" : "Removed",
      onDone: () => setSelectedLink(undefined),
    });
  }
  const removal = (link: Link) =>
    mayEdit && (
      <Button
        look="quiet"
        icon={Unlink}
        label={`Stop ${link.senior} inheriting ${link.junior}`}
        onClick={() => setLink(link, false)}
      />
    );
  const side = (title: string, end: keyof Link, linkTo: (other: string) => Link) => {
    const links = edges.filter((edge) => !edge.isImplied && edge[end === "junior" ? "senior" : "junior"] === selected);
    return (
      <div>
        <h3 className="caption">{title}</h3>
        <ul>
          {links.map((link) => (
            <li key={link[end]} className="flex min-h-8 items-center justify-between gap-2">
              <span className="min-w-0">
                <RoleLink layer={layer} name={link[end]} />
              </span>
              {removal(link)}
            </li>
          ))}
        </ul>
        {mayEdit ? (
          <ChoicePopover
            noun="roles"
            source={source}
            onPick={({ value }) => setLink(linkTo(value), true)}
            trigger={
              <Button look="quiet" icon={Plus} className="px-1!">
                Add a {end}
              </Button>
            }
          />
        ) : (
          links.length === 0 && <p className="text-muted">No role</p>
        )}
      </div>
    );
  };

  return (
    <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_18rem]">
      <div className="space-y-3">
        {problem && (
          <Notice
            kind="error"
            title={surelyChangedNothing(problem) ? "Nothing was changed" : "This may not have been saved"}
          >
            {errors[0]?.message ?? problem.detail}
          </Notice>
        )}
        <Graph
          hierarchy={hierarchy}
          selected={selected}
          selectedLink={selectedLink}
          cycle={errors.find(({ cycle }) => cycle)?.cycle}
          onSelect={select}
          onSelectLink={setSelectedLink}
          onLink={mayEdit ? (link) => setLink(link, true) : undefined}
        />
        <p className="text-xs text-muted">
          An arrow points from a senior to the junior that it inherits.
          {mayEdit &&
            " To add one, point at a role and drag from the dot under it to another. Select one to remove it."}{" "}
          A dashed arrow is implied by the rules: whoever matches the first also matches the second. That is no
          inheritance: it does nothing for assigned members, nor in a session that leaves the other role inactive.
        </p>
      </div>
      <Card>
        <div className="space-y-4">
          <Picker
            control={{ "aria-label": "Find a role" }}
            noun="roles"
            source={source}
            placeholder="Find a role…"
            value={selected}
            onPick={({ value }) => select(value)}
          />
          {centre !== undefined && (
            <p className="text-xs text-muted">
              Of {formatNumber(total)} roles, this shows{" "}
              {nodes.length === 1
                ? "only the chosen one, which has no edges"
                : `the ${nodes.length} nearest to the chosen one`}
              . Select another to move there.
            </p>
          )}
          {selectedLink && (
            <p className="flex flex-wrap items-center gap-1 rounded-lg bg-sunken p-2">
              <RoleLink layer={layer} name={selectedLink.senior} /> inherits{" "}
              <RoleLink layer={layer} name={selectedLink.junior} />{" "}
              {mayEdit && (
                <Button icon={Unlink} onClick={() => setLink(selectedLink, false)}>
                  Remove this edge
                </Button>
              )}
            </p>
          )}
          {selected === undefined ? (
            <p className="text-muted">
              Select a role to light its seniors and juniors{mayEdit && ", and to change its edges"}.
            </p>
          ) : (
            <>
              <p>
                <RoleLink layer={layer} name={selected} />
              </p>
              {side("Inherits", "junior", (junior) => ({ senior: selected, junior }))}
              {side("Inherited by", "senior", (senior) => ({ senior, junior: selected }))}
            </>
          )}
        </div>
      </Card>
      {dialog}
    </div>
  );
}
