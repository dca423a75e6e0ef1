import { FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { objectsOfType } from "@/lib/analysis/access/catalog";
import { conditionInWords } from "@/lib/analysis/access/conditions";
import { mayCover } from "@/lib/analysis/access/coverage";
import type { Access } from "@/lib/analysis/access/effective";
import { reachGraph } from "@/lib/analysis/access/reach-graph";
import { gatesOf, heldListers } from "@/lib/analysis/access/ways";
import { capitalize, count, formatNumber } from "@/lib/base/text/phrases";
import { links, withQuery } from "@/lib/console/links";
import type { Model } from "@/lib/console/model";
import { parseSimulatorQuery } from "@/lib/console/simulator/query";
import { NARROWING_LAYERS } from "@/lib/policy/model";
import type { Layer } from "@/lib/rules/attributes";
import { RoleLink, RoleLinks, TextLink } from "../names/names";
import { ButtonLink } from "../ui/button";
import { Muted } from "../ui/card";
import { LAYER_LOOKS } from "../ui/tones";
import { BarredRoles } from "./barred-roles";
import { ReachGraph } from "./reach-graph";

const MOST_OBJECTS = 40;

export function AccessDetail({
  model: { engine, now, zone },
  access,
  objectId,
  query,
}: {
  model: Model;
  access: Access;
  objectId?: string;
  query: URLSearchParams;
}) {
  const { entry, permission, ways } = access;
  const { type, operation } = permission;
  const holding = engine.holdings.of(entry, now);
  const listers = heldListers(holding, permission);
  const conditions = NARROWING_LAYERS.map((layer) => ({
    layer,
    passable: gatesOf(engine, entry, holding, permission, layer, now).flatMap(({ condition }) => condition ?? []),
  }));
  const covers = ways.map(({ object }) => mayCover(engine, access, object, "as stored"));
  const stored = objectsOfType(engine, type);
  const reached = stored.filter(({ id }) => covers.some((test) => test(id)));
  const column = (layer: Layer, content: ReactNode) => (
    <div key={layer} className="min-w-0 space-y-1.5 rounded-lg border bg-surface p-3">
      <h3 data-tone={layer} className="text-xs font-semibold text-tone">
        {LAYER_LOOKS[layer].title}: {LAYER_LOOKS[layer].question}
      </h3>
      {content}
    </div>
  );
  const simulated = {
    user: entry.user.id,
    type,
    operation,
    object: objectId ?? reached[0]?.id ?? stored[0]?.id ?? "1",
    ...parseSimulatorQuery(query).attributes,
  };
  return (
    <div className="space-y-3">
      <div className="grid gap-3 md:grid-cols-3">
        {column(
          "static",
          listers.length > 0 ? (
            <p>
              Granted by <RoleLinks layer="static" names={listers.map(({ name }) => name)} most={10} />
            </p>
          ) : (
            <Muted>No role that counts grants it.</Muted>
          ),
        )}
        {conditions.map(({ layer, passable }) =>
          column(
            layer,
            <>
              {passable.length === 0 ? (
                <Muted>
                  {permission.guarded[layer]
                    ? `It needs one of the ${layer} roles, and none can hold for this user.`
                    : `It needs no ${layer} role.`}
                </Muted>
              ) : (
                passable.map((condition) => (
                  <p key={condition.node.name} className="text-xs leading-5">
                    <RoleLink layer={layer} name={condition.node.name} />{" "}
                    {capitalize(conditionInWords(condition, zone)) || "Always"}
                  </p>
                ))
              )}
              {layer === "dynamic" && <BarredRoles holding={holding} permission={permission} />}
            </>,
          ),
        )}
      </div>
      {listers.length > 0 && (
        <div className="rounded-lg border bg-surface p-3">
          <ReachGraph
            graph={reachGraph(
              engine,
              entry,
              permission,
              holding.held.roles,
              conditions.flatMap(({ passable }) => passable.map(({ node }) => node)),
              now,
            )}
          />
        </div>
      )}
      <div className="flex flex-wrap items-center gap-3">
        <p className="flex min-w-0 flex-1 basis-64 flex-wrap gap-x-2">
          <Muted>
            {stored.length === 0
              ? "No objects of this type are stored."
              : `With their stored values, at most ${formatNumber(reached.length)} of ${count(stored.length, "object")}${reached.length > 0 ? ":" : "."}`}
          </Muted>
          {reached.slice(0, MOST_OBJECTS).map(({ id }) => (
            <TextLink key={id} href={links.object(type, id)}>
              {id}
            </TextLink>
          ))}
          {reached.length > MOST_OBJECTS && <Muted>and {formatNumber(reached.length - MOST_OBJECTS)} more</Muted>}
        </p>
        <ButtonLink icon={FlaskConical} href={withQuery("/simulator", simulated)}>
          Open in the simulator
        </ButtonLink>
      </div>
    </div>
  );
}
