import { z } from "zod";
import { ApiKeys } from "../../auth/keys";
import type { ServicePermission } from "../../auth/permissions";
import { actorOf, requirePermission, type Principal } from "../../auth/principal";
import { Documents } from "../../jobs/documents";
import type { Watch } from "../../jobs/slices";
import { DecisionLog } from "../../store/decision-log";
import type { Actor } from "../../store/log";
import type { Store } from "../../store/store";
import { parseInput } from "./parse-input";

/** What operations work on. A server has one for as long as it runs, and a command makes its own. */
export interface Service {
  readonly store: Store;
  readonly decisions: DecisionLog;
  readonly keys: ApiKeys;
  readonly documents: Documents;
}

/** What an adapter gives an operation, beside its input. */
export interface Context extends Service {
  readonly principal: Principal;
  /** For long work: where to tell of progress, and how to hear of a cancellation. */
  readonly watch?: Watch;
}

interface Declaration<Input extends z.ZodObject> {
  /** Checked before anything else. Where some input needs more, the work asks for that itself. */
  readonly permission: ServicePermission;
  readonly input: Input;
  readonly output: z.ZodObject;
}

/** One use case. Calling it checks the permission, checks the input, and does the work. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Result = unknown> extends Declaration<Input> {
  (context: Context, input: z.input<Input>): Promise<Result>;
}

/** A result may hold read-only lists where its schema says only "list". */
type Readable<Value> = Value extends Date | ((...given: never[]) => unknown)
  ? Value
  : unknown extends Value
    ? Value
    : Value extends readonly (infer Item)[]
      ? readonly Readable<Item>[]
      : { readonly [Key in keyof Value]: Readable<Value[Key]> };

export function defineOperation<
  Input extends z.ZodObject,
  Output extends z.ZodObject,
  Result extends Readable<z.output<Output>>,
>(definition: {
  permission: ServicePermission;
  input: Input;
  output: Output;
  /** The actor is the principal as the log needs it. */
  work(context: Context & { actor: Actor }, input: z.output<Input>): Promise<Result>;
}): Operation<Input, Result> {
  const { permission, input, output, work } = definition;
  async function run(context: Context, given: z.input<Input>): Promise<Result> {
    requirePermission(context.principal, permission);
    const actor = actorOf(context.principal, permission);
    return work({ ...context, actor }, parseInput(input, given));
  }
  return Object.assign(run, { permission, input, output });
}
