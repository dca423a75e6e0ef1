import {
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
  type Event,
  type ScalarEvent,
} from "js-yaml";
import { formatNumber, quote } from "../../base/text/phrases";
import { LIMITS } from "../limits";
import { errorAt } from "./positions";
import { PlainScalar, TOO_DEEP, TOO_MANY_VALUES, type TreeListener } from "./tree";

const NEGATION_HINT = 'YAML gives "!" a meaning of its own: put a rule that starts with it in single quotes.';

interface Anchor {
  value: unknown;
  /** How many values an alias of it stands for. Undefined until its end is read. */
  size?: number;
}

export function readYaml(tree: TreeListener): void {
  const { text } = tree;
  const refuse = (offset: number, message: string) => errorAt("unreadable", text, Math.max(0, offset), message);
  const anchors = new Map<string, Anchor>();
  const open: { anchor: Anchor; sizeBefore: number }[] = [];
  let documents = 0;
  let aliased = 0;

  for (const event of eventsOf(text)) {
    if (event.type === EVENT_ID.DOCUMENT) {
      documents++;
      continue;
    }
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed) closed.anchor.size = tree.size + aliased - closed.sizeBefore;
      tree.close();
      continue;
    }
    const offset =
      event.type === EVENT_ID.ALIAS ? event.anchorStart - 1 : "start" in event ? event.start : event.valueStart;
    if (documents > 1) {
      // A closing "---" with nothing after it is harmless.
      if (offset < 0) continue;
      throw refuse(offset, "A file holds one policy, but a second YAML document starts here.");
    }
    const anchorName = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    let anchor: Anchor;
    if (event.type === EVENT_ID.ALIAS) {
      const target = anchors.get(anchorName!);
      if (!target) throw refuse(offset, `There is no anchor ${quote(anchorName!)} before this alias.`);
      if (target.size === undefined) throw refuse(offset, "An alias cannot stand inside its own anchor.");
      aliased += target.size;
      if (aliased > LIMITS.aliasedValues) {
        throw errorAt(
          "too_large",
          text,
          offset,
          `YAML aliases may repeat ${formatNumber(LIMITS.aliasedValues)} values at most.`,
        );
      }
      anchor = target;
    } else {
      // Ignoring a tag would drop the "!" from `rule: ! user.blocked`.
      const tag = event.tagStart < 0 ? undefined : text.slice(event.tagStart, event.tagEnd);
      if (tag !== undefined && tag !== "!!str")
        throw refuse(event.tagStart, `Tags are not supported. ${NEGATION_HINT}`);
      if (event.type === EVENT_ID.SCALAR) {
        anchor = { value: scalarOf(text, event), size: 1 + ((event.valueEnd - event.valueStart) >> 6) };
        if (tree.expectsKey && anchor.value === "<<" && event.style === SCALAR_STYLE.PLAIN) {
          throw refuse(
            offset,
            "Merge keys (<<) are not supported. Write the keys out, or use an alias for the whole value.",
          );
        }
      } else {
        anchor = { value: event.type === EVENT_ID.MAPPING ? {} : [] };
      }
      if (anchorName !== undefined) anchors.set(anchorName, anchor);
    }

    if (tree.expectsKey) {
      const key = anchor.value instanceof PlainScalar ? anchor.value.source : anchor.value;
      if (typeof key !== "string") throw refuse(offset, "A key must be text.");
      tree.key(key, offset);
    } else if (anchor.size === undefined) {
      open.push({ anchor, sizeBefore: tree.size + aliased });
      tree.open(anchor.value as unknown[], offset);
    } else {
      tree.value(anchor.value, offset);
    }
  }
}

function scalarOf(text: string, event: ScalarEvent): unknown {
  const source = getScalarValue(text, event);
  if (event.style !== SCALAR_STYLE.PLAIN || event.tagStart >= 0) return source;
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(source);
  return typeof value === "string" ? value : new PlainScalar(value, source);
}

function eventsOf(text: string): Event[] {
  // The parser keeps all its events in memory, so their number is bounded before it starts.
  const separator = /[,:?[{]|-\s/g;
  for (let values = 0; text.length > LIMITS.documentValues && separator.test(text);) {
    if (++values > LIMITS.documentValues) throw errorAt("too_large", text, separator.lastIndex, TOO_MANY_VALUES);
  }
  try {
    return parseEvents(text, { maxDepth: 2 * LIMITS.nesting });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = error.mark?.position ?? 0;
    if (error.reason.includes("maxDepth")) throw errorAt("too_large", text, offset, TOO_DEEP);
    const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 1);
    const hint = /rule:\s*!/.test(line)
      ? NEGATION_HINT
      : /rule:\s*[^\s'|>]/.test(line)
        ? "Try the rule in single quotes."
        : "";
    throw errorAt("unreadable", text, offset, `This is not valid YAML: ${error.reason}. ${hint}`.trim());
  }
}
