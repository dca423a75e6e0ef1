"use client";

import { useRouter } from "next/navigation";
import { useEffect, useState } from "react";
import { beginReview, previewCoverage } from "@/app/actions/reviews";
import { capitalize, count, formatNumber, joinFew } from "@/lib/base/text/phrases";
import { links } from "@/lib/console/links";
import { MONTHS_BETWEEN, type Repeat } from "@/lib/governance/reviews/schedule";
import { useActionForm } from "../forms/use-action";
import { RolePicker } from "../roles/role-picker";
import { Badge } from "../ui/badge";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { NO_CONNECTION } from "../ui/fetch-json";
import { Checkbox, Field, Select, TextField } from "../ui/field";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";

type Coverage = Parameters<typeof previewCoverage>[0];
type Preview = Awaited<ReturnType<typeof previewCoverage>>;

const MOST_REVIEWERS = 15;
const WHO = [
  ["owner", "Each role's owner"],
  ["manager", "Each person's manager"],
  ["user", "One person"],
] as const;
const REPEATS = [
  ["", "Never"] as const,
  ...(Object.keys(MONTHS_BETWEEN) as Repeat[]).map((repeat) => [repeat, capitalize(repeat)] as const),
];

/** Undefined until the answer for this very coverage has come. */
function usePreview(coverage: Coverage | undefined): Preview | undefined {
  const key = JSON.stringify(coverage ?? null);
  const [answer, setAnswer] = useState<{ key: string; preview: Preview }>();
  useEffect(() => {
    let isCurrent = true;
    const asked: Coverage | null = JSON.parse(key);
    const asking = asked && previewCoverage(asked).catch(() => NO_CONNECTION);
    void asking?.then((preview) => isCurrent && setAnswer({ key, preview }));
    return () => void (isCurrent = false);
  }, [key]);
  return answer?.key === key ? answer.preview : undefined;
}

function Shares({ preview, isChosen }: { preview: Preview | undefined; isChosen: boolean }) {
  if (!preview) return <p className="text-muted">{isChosen ? "Counting…" : "Choose the reviewer first."}</p>;
  if (!preview.ok) return <Notice kind="error">{preview.problem.detail}</Notice>;
  const { items, roles, reviewers, uncoveredSeniors } = preview.value;
  return (
    <div className="space-y-3">
      <p>
        {count(items, "item")} in {count(roles, "role")}.
      </p>
      {uncoveredSeniors.length > 0 && (
        <Notice kind="warning">
          People also hold these roles through {joinFew(uncoveredSeniors, 8)}, and would not be reviewed for that.
        </Notice>
      )}
      <ul className="space-y-1">
        {reviewers.slice(0, MOST_REVIEWERS).map(({ reviewer, name, items: share, hasAccount }) => (
          <li key={reviewer ?? ""} className="flex items-center justify-between gap-3">
            <span className="min-w-0 wrap-anywhere">
              {name} {!hasAccount && <Badge tone="object">no account yet</Badge>}
            </span>
            <span className="tabular-nums">{formatNumber(share)}</span>
          </li>
        ))}
        {reviewers.length > MOST_REVIEWERS && (
          <li className="text-muted">
            And {count(reviewers.length - MOST_REVIEWERS, "more reviewer")}, with no more each.
          </li>
        )}
      </ul>
    </div>
  );
}

export function ReviewForm({ today, due }: { today: string; due: string }) {
  const router = useRouter();
  const initial = {
    name: "",
    roles: [] as string[],
    includeSeniors: true,
    who: "owner" as (typeof WHO)[number][0],
    user: "",
    due,
    repeat: "" as Repeat | "",
    revokesOnSilence: false,
  };
  const coverageOf = ({ roles, includeSeniors, who, user }: typeof initial): Coverage => ({
    roles: roles.length > 0 ? roles : undefined,
    includeSeniors,
    reviewers: who === "user" ? { user } : who,
  });
  const form = useActionForm(
    initial,
    (values) =>
      beginReview({
        ...coverageOf(values),
        name: values.name,
        due: values.due,
        repeat: values.repeat || undefined,
        onSilence: values.revokesOnSilence ? "revoke" : "keep",
      }),
    "Started",
    ({ id }) => router.push(links.review(id)),
  );
  const { values, set, errorAt } = form;
  const isChosen = values.who !== "user" || values.user !== "";
  const preview = usePreview(isChosen ? coverageOf(values) : undefined);
  return (
    <form
      className="grid max-w-5xl items-start gap-4 lg:grid-cols-[minmax(0,1fr)_20rem]"
      onSubmit={(event) => (event.preventDefault(), form.save())}
    >
      <Card>
        <div className="space-y-4">
          <TextField
            label="Name"
            required
            autoFocus
            value={values.name}
            onValue={(name) => set({ name })}
            error={errorAt("name")}
          />
          <Field label="Roles" hint="With none chosen, it covers every static role." error={errorAt("roles")}>
            {(control) => (
              <RolePicker
                control={control}
                placeholder="All roles"
                values={values.roles}
                onValues={(roles) => set({ roles })}
              />
            )}
          </Field>
          {values.roles.length > 0 && (
            <Checkbox
              label="Also the roles that inherit these"
              hint="Their holders have these roles too."
              checked={values.includeSeniors}
              onValue={(includeSeniors) => set({ includeSeniors })}
            />
          )}
          <div className="grid gap-4 sm:grid-cols-2">
            <Field
              label="Reviewers"
              hint="Nobody reviews their own item. The administrators get what nobody else can."
              error={errorAt("reviewers")}
            >
              {(control) => <Select {...control} options={WHO} value={values.who} onValue={(who) => set({ who })} />}
            </Field>
            {values.who === "user" && (
              <Field label="Reviewer">
                {(control) => (
                  <Picker
                    control={control}
                    noun="users"
                    source={{ kind: "user" }}
                    value={values.user}
                    onPick={({ value }) => set({ user: value })}
                  />
                )}
              </Field>
            )}
            <TextField
              label="Due"
              className="sm:col-start-1"
              type="date"
              required
              min={today}
              value={values.due}
              onValue={(day) => set({ due: day })}
              error={errorAt("due")}
            />
            <Field label="Repeat">
              {(control) => (
                <Select {...control} options={REPEATS} value={values.repeat} onValue={(repeat) => set({ repeat })} />
              )}
            </Field>
          </div>
          <Checkbox
            label="Revoke what nobody decides"
            hint="Otherwise it stays, and the evidence lists it as not reviewed."
            checked={values.revokesOnSilence}
            onValue={(revokesOnSilence) => set({ revokesOnSilence })}
          />
        </div>
      </Card>
      <Card title="Who would get how many">
        <Shares preview={preview} isChosen={isChosen} />
      </Card>
      <div className="space-y-3">
        {form.notice}
        <div className="flex justify-end gap-2">
          <ButtonLink href="/reviews">Cancel</ButtonLink>
          <Button type="submit" look="primary" disabled={form.isBusy || !preview?.ok}>
            {form.isBusy ? "Starting…" : "Start the review"}
          </Button>
        </div>
      </div>
    </form>
  );
}
