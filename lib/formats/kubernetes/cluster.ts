import { addTo } from "../../base/collections";
import { sameData } from "../../base/json";
import { joinFew, quote } from "../../base/text/phrases";
import { noteOn } from "../note-on";
import type { ReadOptions } from "../options";
import { refusal, type Place, type Report } from "../report";
import {
  DEFAULT_NAMESPACE,
  identityKey,
  isRole,
  labelOf,
  type Binding,
  type Identity,
  type RbacObject,
  type Role,
} from "./model";
import { rejectionOf } from "./rejection";

/** The roles and bindings that a cluster would hold once the files were applied. */
export class Cluster {
  /** Objects of other kinds. */
  readonly others: Identity[] = [];
  /** The files that have documents with no kind. */
  readonly strays = new Set<string>();
  private readonly objects = new Map<string, RbacObject>();
  private readonly rejected = new Map<string, string[]>();
  private readonly withoutNamespace: string[] = [];
  private readonly repeated: string[] = [];

  constructor(
    private readonly options: ReadOptions,
    private readonly report: Report,
  ) {}

  get roles(): Role[] {
    return [...this.objects.values()].filter(isRole);
  }

  get bindings(): Binding[] {
    return [...this.objects.values()].filter((object): object is Binding => !isRole(object));
  }

  apply(written: RbacObject, findPlace: () => Place): void {
    const lacksNamespace = written.namespace === undefined && !written.kind.startsWith("Cluster");
    const object = lacksNamespace ? { ...written, namespace: DEFAULT_NAMESPACE } : written;
    const rejection = rejectionOf(object);
    if (rejection) return addTo(this.rejected, rejection, labelOf(written));
    if (lacksNamespace) this.withoutNamespace.push(labelOf(written));
    const earlier = this.objects.get(identityKey(object));
    if (earlier && !sameData(earlier, object)) this.noteRepeat(object, findPlace);
    if (!earlier || this.options.duplicates === "last") this.objects.set(identityKey(object), object);
  }

  /** Which one a cluster has depends on the order in which they were applied. One answer settles them all. */
  private noteRepeat(object: RbacObject, findPlace: () => Place): void {
    this.repeated.push(labelOf(object));
    if (this.options.duplicates || this.repeated.length > 1) return;
    this.report.ask(findPlace(), {
      option: "duplicates",
      text: `${quote(labelOf(object))} is given twice, and the two differ.`,
      choices: { first: "Keep the first", last: "Keep the last" },
    });
  }

  throwIfEmpty(): void {
    if (this.objects.size > 0) return;
    const rejections = [...this.rejected].map(
      ([reason, labels]) => `Kubernetes would reject ${joinFew(labels.map(quote))}, since ${reason}.`,
    );
    const kinds = [...new Set(this.others.map(({ kind }) => kind))];
    const only = kinds.length > 0 ? `, only ${joinFew(kinds.map(quote))}` : "";
    throw refusal("invalid", rejections.join(" ") || `There are no Kubernetes roles or bindings here${only}.`);
  }

  reportReadings(): void {
    const { report } = this;
    report.notes.push(
      ...noteOn(
        `What names no namespace was put in ${quote(DEFAULT_NAMESPACE)}, as kubectl does`,
        this.withoutNamespace,
      ),
      ...noteOn(`Of objects that are given twice, the ${this.options.duplicates} was kept`, this.repeated),
    );
    for (const [reason, labels] of this.rejected) report.leaveOut(`What Kubernetes rejects, since ${reason}`, labels);
    const others = this.others.map(({ kind, name }) => (name ? `${kind}/${name}` : kind));
    report.leaveOut("Objects of other kinds", others);
    report.leaveOut("Documents with no kind, in the files", this.strays);
  }
}
