import { quote } from "../../base/text/phrases";
import { nfc } from "../../base/text/unicode";
import type { Field } from "../../policy/document/field";
import type { Path } from "../../policy/problems";
import type { Source } from "../../policy/syntax/source";
import type { Piece } from "../pieces";
import type { Place, Report } from "../report";
import { inPiece, Loose, readFields } from "../structured";
import type { Cluster } from "./cluster";
import { documentsOf, otherObjectIn } from "./documents";
import { RBAC_GROUP } from "./model";
import { isRbacKind, readObject } from "./read-object";

interface Origin extends Piece {
  file: string;
  source: Source;
}

/** The items of a `RoleList` and its like state neither. */
interface Defaults {
  apiVersion?: string;
  kind?: string;
}

const RBAC_VERSIONS = ["v1", "v1beta1", "v1alpha1"].map((version) => `${RBAC_GROUP}/${version}`);

/** Finds the objects in manifests, and applies them to a cluster. */
export class ManifestReader {
  /** How each subject's name was first written, by its normal form. */
  private readonly spellings = new Map<string, unknown>();

  constructor(
    private readonly cluster: Cluster,
    private readonly report: Report,
  ) {}

  read(file: string, text: string): void {
    for (const document of documentsOf(text)) {
      inPiece(document, this.report, () => {
        if ("source" in document) return this.readDocument({ ...document, file });
        const other = otherObjectIn(document);
        if (!other) throw document.error;
        this.cluster.others.push(other);
      });
    }
  }

  private readDocument(origin: Origin): void {
    // Each object takes up the repeated keys that matter to it.
    readFields({ ...origin.source, faults: [] }, (root) => this.readValue(root, {}, origin));
  }

  private readValue(field: Field, defaults: Defaults, origin: Origin): void {
    if (field.isBlank) return;
    if (Array.isArray(field.value)) return field.list().forEach((item) => this.readValue(item, defaults, origin));
    const object = new Loose(field);
    const apiVersion = object.get("apiVersion")?.note() ?? defaults.apiVersion;
    const kind = object.get("kind")?.note() ?? defaults.kind;
    const items = object.get("items");
    const isRbac = kind !== undefined && isRbacKind(kind) && RBAC_VERSIONS.includes(apiVersion ?? "");
    failOnRepeats(field, isRbac ? kind : undefined, origin.source);
    if (!kind) {
      this.cluster.strays.add(origin.file);
    } else if (kind.endsWith("List") && items) {
      this.readValue(items, { apiVersion, kind: kind.slice(0, -"List".length) }, origin);
    } else if (isRbac) {
      this.checkSpellings(object);
      const read = readObject(kind, object);
      if (read) this.cluster.apply(read, () => placeOf(field, origin));
    } else {
      const metadata = object.mapping("metadata");
      this.cluster.others.push({
        kind: isRbacKind(kind) ? `${kind} (${apiVersion ?? "no apiVersion"})` : kind,
        name: metadata.get("name")?.note() ?? "",
        namespace: metadata.get("namespace")?.note(),
      });
    }
  }

  /** Kubernetes compares bytes, so two of its users would become one of ours. */
  private checkSpellings(object: Loose): void {
    for (const subject of object.mappings("subjects")) {
      const written = subject.get("name")?.value;
      if (typeof written !== "string") continue;
      const name = nfc(written);
      if (!this.spellings.has(name)) this.spellings.set(name, written);
      if (this.spellings.get(name) !== written)
        subject.get("name")?.fail(`${quote(name)} is written in two Unicode forms, which are one name here.`);
    }
  }
}

function placeOf({ path }: Field, { source, line: firstLine }: Origin): Place {
  const [{ line = 1, column = 1 } = {}] = source.locate([{ path, message: "" }]);
  return { path: "", line: firstLine + line - 1, column };
}

function failOnRepeats(object: Field, rbacKind: string | undefined, { faults }: Source): void {
  if (faults.length === 0) return;
  const { path } = object;
  for (const fault of faults) {
    const isWithin = path.every((step, index) => fault.path[index] === step);
    if (isWithin && matters(fault.path.slice(path.length), rbacKind)) object.faults.add(fault);
  }
}

/** Generated manifests often repeat a label. A repeat at the top is two objects with no "---" between them. */
function matters([section, key]: Path, rbacKind: string | undefined): boolean {
  if (key === undefined) return true;
  if (rbacKind === undefined) return false;
  return section !== "metadata" || (key === "labels" ? rbacKind === "ClusterRole" : key !== "annotations");
}
