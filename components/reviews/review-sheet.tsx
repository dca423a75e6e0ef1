"use client";

import { useRouter } from "next/navigation";
import { useEffect, useState } from "react";
import { toast } from "sonner";
import { decideInReview } from "@/app/actions/reviews";
import { groupBy } from "@/lib/base/collections";
import { count } from "@/lib/base/text/phrases";
import { subjectOfItem } from "@/lib/console/reviews";
import type { ItemView } from "@/lib/operations/schemas/reviews";
import { useLeaveGuard } from "../forms/use-leave-guard";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { NO_CONNECTION } from "../ui/fetch-json";
import { Notice } from "../ui/notice";
import { ProgressBar } from "./badges";
import { focusFirstUndecided, givesInWords, ItemCard, type Choice, type Decision } from "./item-card";

interface Props {
  review: string;
  page: ItemView[];
  by: "person" | "role";
  /** Of all this reviewer's items, when the page was made. */
  items: number;
  undecided: number;
  isUseLogged: boolean;
}

const PAUSE = 1000;

const storedChoice = ({ decision, decided }: ItemView): Choice => ({ decision, note: decided?.note ?? "" });

/** Each decision shows at once and is sent at once. One that the server refuses is taken back, and said to be. */
export function ReviewSheet({ review, by, isUseLogged, ...given }: Props) {
  const router = useRouter();
  // The page stays as it was opened, so that nothing moves under the reviewer's hand when its counts are refreshed.
  const [{ page, items, undecided }] = useState(given);
  const [choices, setChoices] = useState(new Map<string, Choice>());
  const [sending, setSending] = useState(0);
  const [failure, setFailure] = useState<string>();
  useLeaveGuard(sending > 0);
  useEffect(() => {
    addEventListener("keydown", focusFirstUndecided);
    return () => removeEventListener("keydown", focusFirstUndecided);
  }, []);
  // The count in the tabs catches up once the reviewer pauses.
  useEffect(() => {
    if (sending > 0 || choices.size === 0) return;
    const timer = setTimeout(() => router.refresh(), PAUSE);
    return () => clearTimeout(timer);
  }, [sending, choices, router]);
  const choiceOf = (item: ItemView) => choices.get(item.id) ?? storedChoice(item);
  const show = (shown: (readonly [string, Choice])[]) => setChoices((current) => new Map([...current, ...shown]));
  const left = undecided - page.filter((item) => !item.decision && choiceOf(item).decision).length;

  async function send(some: ItemView[], choice: Choice): Promise<void> {
    const earlier = some.map((item) => [item.id, choiceOf(item)] as const);
    show(some.map(({ id }) => [id, choice] as const));
    setSending((amount) => amount + 1);
    const ids = some.map(({ id }) => id);
    const outcome = await decideInReview(review, ids, choice.decision ?? "", choice.note).catch(() => NO_CONNECTION);
    setSending((amount) => amount - 1);
    if (!outcome.ok) {
      show(earlier);
      setFailure(outcome.problem.detail);
      toast("That decision was not saved.");
    }
  }

  function bulkButtons(group: ItemView[]) {
    const open = group.filter((item) => !choiceOf(item).decision);
    const button = (decision: Decision, verb: string) => (
      <Button look="quiet" onClick={() => send(open, { decision, note: "" })}>
        {verb} all {open.length}
      </Button>
    );
    return (
      open.length > 1 && (
        <div className="flex max-sm:-ml-3">
          {button("keep", "Keep")}
          {button("revoke", "Revoke")}
        </div>
      )
    );
  }

  const groups = groupBy(page, ({ user, role }) => (by === "role" ? role : (user ?? "")));
  return (
    <>
      <div
        role="status"
        className="sticky top-0 z-10 -mx-4 flex flex-wrap items-center justify-between gap-x-4 bg-canvas px-4 py-2"
      >
        <ProgressBar items={items} undecided={left} />
        <span className="text-xs text-muted">
          {sending > 0 ? (
            "Saving…"
          ) : (
            <span className="max-sm:hidden">↑ ↓ to move · K to keep · R to revoke · N for a note</span>
          )}
        </span>
      </div>
      {failure && (
        <Notice kind="error" title="A decision was not saved">
          {failure}
        </Notice>
      )}
      {[...groups].map(([key, group]) => {
        const [first] = group;
        const title = by === "role" ? key : (first?.userName ?? "Roles that a rule gives, or that everyone has");
        return (
          <Card
            key={key}
            flush
            title={title}
            hint={by === "role" ? first && givesInWords(first) : key}
            actions={bulkButtons(group)}
          >
            <ul className="divide-y">
              {group.map((item) => (
                <ItemCard
                  key={item.id}
                  item={item}
                  title={by === "role" ? subjectOfItem(item) : item.role}
                  choice={choiceOf(item)}
                  tellsOfRole={by === "person"}
                  isUseLogged={isUseLogged}
                  onChoice={(choice) => send([item], choice)}
                />
              ))}
            </ul>
          </Card>
        );
      })}
      {left === 0 && sending === 0 && (
        <Notice kind="success" title={`You have decided ${items === 1 ? "your item" : `all ${count(items, "item")}`}`}>
          Nothing is revoked until an administrator completes the review. Until then you can change your mind.
        </Notice>
      )}
    </>
  );
}
