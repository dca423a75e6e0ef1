import type { NarrowingLayer } from "../../policy/model";
import { decodeFile } from "../encoding";
import type { InputFile } from "../kinds";
import type { ReadOptions } from "../options";
import { refusal, type Report } from "../report";
import { GrantFinder } from "./grants";
import { readCasbinModel, type CasbinModel } from "./model";
import { namesIn, takesUnnamed } from "./names";
import { dynamicRolesFor, objectRolesFor } from "./narrowing-roles";
import { notesOn } from "./notes";
import { withAllHttpMethods } from "./object-types";
import { readCasbinPolicy } from "./policy";
import { StaticRoles } from "./static-roles";

/** A policy document that allows what Casbin does, as far as its users and operations can be named, and no more. */
export function documentFromCasbin([modelFile, policyFile, extra]: InputFile[], options: ReadOptions, report: Report) {
  if (!modelFile || !policyFile || extra)
    throw refusal("invalid", "Casbin takes two files: the model, then the policy.");
  const textOf = ({ bytes }: InputFile) => decodeFile(bytes, options, report);
  const model = report.inFile(modelFile.name, () => readCasbinModel(textOf(modelFile), report));
  const policy = report.inFile(policyFile.name, () => readCasbinPolicy(textOf(policyFile), model, report));

  const names = namesIn(policy, options.rolesAsUsers ?? false);
  const staticRoles = new StaticRoles(policy, names);
  staticRoles.add(new GrantFinder(policy, names).all(report));
  const { document, granting } = staticRoles.finish(report);
  report.notes.push(...notesOn(policy, names));

  const layer = narrowingLayerOf(model);
  const hasOpenActions = takesUnnamed(policy, "act");
  return {
    ...document,
    ...(hasOpenActions && { objectTypes: withAllHttpMethods(document.objectTypes, layer) }),
    ...(model.hasDomains && { attributes: { context: { domain: "string" } } }),
    ...(layer === "dynamic" && { dynamicRoles: dynamicRolesFor(granting) }),
    ...(layer === "object" && { objectRoles: objectRolesFor(granting) }),
  };
}

function narrowingLayerOf({ objectsAreIds, hasDomains }: CasbinModel): NarrowingLayer | undefined {
  if (objectsAreIds) return "object";
  return hasDomains ? "dynamic" : undefined;
}
