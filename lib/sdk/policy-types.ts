import type { Properties } from "../engine/request";

/** The shape of the `Policy` that `fa-rbac types` prints. As it stands here, it allows any names. */
export interface PolicyTypes {
  subjectType: string;
  /** For each object type, the union of its operations. */
  operations: Record<string, string>;
  attributes: { user: Properties; object: Properties; action: Properties; context: Properties };
}

type Request<Policy extends PolicyTypes, Type extends keyof Policy["operations"], Resource> = Type extends unknown
  ? {
      subject: { type: Policy["subjectType"]; id: string; properties?: Policy["attributes"]["user"] | null };
      action: { name: Policy["operations"][Type]; properties?: Policy["attributes"]["action"] | null };
      resource: { type: Type } & Resource;
      context?: Policy["attributes"]["context"] | null;
    }
  : never;

/** An evaluation request whose operation is one of its object type's. */
export type AccessRequestOf<Policy extends PolicyTypes = PolicyTypes> = Request<
  Policy,
  keyof Policy["operations"] & string,
  { id: string; properties?: Policy["attributes"]["object"] | null }
>;

/** The same about every object of a type. */
export type FilterRequestOf<Policy extends PolicyTypes = PolicyTypes> = Request<
  Policy,
  keyof Policy["operations"] & string,
  unknown
>;
