import type { Properties } from "../engine/request";

/** The shape of the `Policy` that `fa-rbac types` prints. As it stands here, it allows any names. */
export interface PolicyTypes {
  subjectType: string;
  /** For each object type, the union of its operations. */
  operations: Record<string, string>;
  attributes: { user: Properties; object: Properties; action: Properties; context: Properties };
}

interface Asking<Policy extends PolicyTypes, Type extends keyof Policy["operations"]> {
  subject: { type: Policy["subjectType"]; id: string; properties?: Policy["attributes"]["user"] | null };
  action: { name: Policy["operations"][Type]; properties?: Policy["attributes"]["action"] | null };
  context?: Policy["attributes"]["context"] | null;
}

interface AboutOne<Policy extends PolicyTypes, Type extends keyof Policy["operations"]> extends Asking<Policy, Type> {
  resource: { type: Type; id: string; properties?: Policy["attributes"]["object"] | null };
}

interface AboutAll<Policy extends PolicyTypes, Type extends keyof Policy["operations"]> extends Asking<Policy, Type> {
  resource: { type: Type };
}

type ObjectTypeOf<Policy extends PolicyTypes> = keyof Policy["operations"] & string;

/** An evaluation request whose operation is one of its object type's. */
export type AccessRequestOf<Policy extends PolicyTypes = PolicyTypes> = {
  [Type in ObjectTypeOf<Policy>]: AboutOne<Policy, Type>;
}[ObjectTypeOf<Policy>];

/** The same about every object of a type. */
export type FilterRequestOf<Policy extends PolicyTypes = PolicyTypes> = {
  [Type in ObjectTypeOf<Policy>]: AboutAll<Policy, Type>;
}[ObjectTypeOf<Policy>];

type NoOtherNames<Given, Known> = {
  [Name in keyof Given]: Name extends keyof Known
    ? Given[Name] extends string | number | boolean | readonly unknown[] | null | undefined
      ? unknown
      : NoOtherNames<Given[Name], NonNullable<Known[Name]>> | null | undefined
    : never;
};

/**
 * Refuses a name that the policy does not know, even in a request that was built elsewhere, where TypeScript lets it
 * pass. The server would drop it, and the rules would find the attribute missing.
 */
type OnlyKnownNames<Policy extends PolicyTypes, Given> = {
  [Part in keyof Given as string extends Policy["subjectType"] ? never : Part]: NoOtherNames<
    Given,
    AboutOne<Policy, string>
  >[Part];
};

export type ExactRequest<Policy extends PolicyTypes, Given> = AccessRequestOf<Policy> & OnlyKnownNames<Policy, Given>;
export type ExactFilterRequest<Policy extends PolicyTypes, Given> = FilterRequestOf<Policy> &
  OnlyKnownNames<Policy, Given>;
