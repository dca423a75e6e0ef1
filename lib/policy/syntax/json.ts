import { printParseErrorCode, visit } from "jsonc-parser";
import { errorAt } from "./positions";
import type { TreeListener } from "./tree";

export function readJson(tree: TreeListener): void {
  visit(
    tree.text,
    {
      onObjectBegin: (offset) => tree.open({}, offset),
      onObjectProperty: (name, offset) => tree.key(name, offset),
      onObjectEnd: () => tree.close(),
      onArrayBegin: (offset) => tree.open([], offset),
      onArrayEnd: () => tree.close(),
      onLiteralValue: (value, offset) => void tree.value(value, typeof value === "string" ? offset + 1 : offset),
      onError: (code, offset) => {
        const what = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        throw errorAt("unreadable", tree.text, offset, `This is not valid JSON: ${what}.`);
      },
    },
    { disallowComments: true },
  );
}
