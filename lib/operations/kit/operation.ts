import { z } from "zod";
import type { ServicePermission } from "../../auth/permissions";
import { actorOf, requirePermission, type Principal } from "../../auth/principal";
import type { Documents } from "../../jobs/documents";
import type { Watch } from "../../jobs/slices";
import type { Actor } from "../../store/log";
import type { Store } from "../../store/store";
import { TOPIC_WRITTEN, type Decider } from "./decider";
import { parseInput } from "./parse-input";

/** What operations work on. A server has one for as long as it runs, and a command makes its own. */
export interface Service {
  readonly store: Store;
  readonly decider: Decider;
  readonly documents: Documents;
  /** Whether webhooks may go to addresses that are not public. */
  readonly allowsPrivateWebhooks?: boolean;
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

/**
 * One use case. Calling it checks the permission, checks the input, and does the work.
 * What it writes is in force for this server's decisions before it returns.
 */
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
    const result = await work({ ...context, actor }, parseInput(input, given));
    const written = TOPIC_WRITTEN[permission];
    if (written) await context.decider.catchUp(written, context.store.live.revision);
    return result;
  }
  return Object.assign(run, { permission, input, output });
}
