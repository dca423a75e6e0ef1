"use client";

import { Plus, X } from "lucide-react";
import { formOf, isGroup, operatorsFor, otherSideOf, type Group, type Subjects, type Test } from "@/lib/rules/builder";
import type { AttributeType } from "@/lib/rules/attributes";
import { AttributeInput } from "../ui/attribute-input";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import { useModel } from "../ui/model-context";

const newTest = (subjects: Subjects, subject = [...subjects.keys()][0]!): Test => ({
  subject,
  operator: operatorsFor(subjects.get(subject)!.type)[0]!,
});
const family = (type: AttributeType) => (type === "integer" ? "number" : type);

function TestRow({ test, subjects, onTest }: { test: Test; subjects: Subjects; onTest(test: Test): void }) {
  const { zone } = useModel();
  const otherSide = otherSideOf(test, subjects);
  const others = [...subjects]
    .filter(([name, { type }]) => name !== test.subject && otherSide && family(type) === otherSide.type)
    .map(([name]) => name);
  function setOperator(operator: Test["operator"]) {
    const keepsOtherSide = formOf(operator).takes === formOf(test.operator).takes;
    onTest(keepsOtherSide ? { ...test, operator } : { subject: test.subject, operator });
  }
  return (
    <div className="flex min-w-0 flex-1 flex-wrap items-start gap-1.5">
      <Select
        aria-label="Attribute"
        className="w-40! font-medium"
        value={test.subject}
        options={[...subjects.keys()].map((name) => [name, name])}
        onValue={(subject) => onTest(newTest(subjects, subject))}
      />
      <Select
        aria-label="Operator"
        className="w-auto! max-w-44"
        value={test.operator}
        options={operatorsFor(subjects.get(test.subject)!.type).map((operator) => [operator, formOf(operator).label])}
        onValue={setOperator}
      />
      {(others.length > 0 || test.other) && (
        <Select
          aria-label="Compared with"
          className="w-auto! max-w-40"
          value={test.other ?? ""}
          options={[
            ["", "the value"],
            ...[...new Set([...others, ...(test.other ? [test.other] : [])])].map((name) => [name, name] as const),
          ]}
          onValue={(other) => onTest({ ...test, other: other || undefined })}
        />
      )}
      {otherSide && !test.other && (
        <div className="min-w-32 flex-1">
          <AttributeInput
            control={{ "aria-label": "Value" }}
            attribute={otherSide}
            zone={zone}
            unset={test.operator === "inside" || test.operator === "outside" ? "10.0.0.0/8" : "Give a value"}
            text={test.text}
            onText={(text) => onTest({ ...test, text })}
          />
        </div>
      )}
    </div>
  );
}

const JOINS = [
  ["and", "All of these"],
  ["or", "Any of these"],
  ["not or", "None of these"],
  ["not and", "Not all of these"],
] as const;

export function GroupEditor({
  group,
  subjects,
  label,
  onGroup,
}: {
  group: Group;
  subjects: Subjects;
  label: string;
  onGroup(group: Group): void;
}) {
  const { items } = group;
  const setItems = (next: Group["items"]) => onGroup({ ...group, items: next });
  return (
    <div role="group" aria-label={label} className="min-w-0 flex-1 space-y-2">
      {(items.length > 1 || group.negated || label !== "Conditions") && (
        <Select
          aria-label="How they combine"
          className="w-auto! font-medium"
          value={group.negated ? (`not ${group.join}` as const) : group.join}
          options={JOINS}
          onValue={(join) =>
            onGroup({ items, negated: join.startsWith("not"), join: join.endsWith("and") ? "and" : "or" })
          }
        />
      )}
      {items.map((item, index) => (
        <div
          key={index}
          role={isGroup(item) ? undefined : "group"}
          aria-label={isGroup(item) ? undefined : `Condition ${index + 1}`}
          className={`flex items-start gap-1 ${isGroup(item) ? "rounded-lg border bg-canvas p-2" : ""}`}
        >
          {isGroup(item) ? (
            <GroupEditor
              group={item}
              subjects={subjects}
              label={`Group ${index + 1}`}
              onGroup={(next) => setItems(items.with(index, next))}
            />
          ) : (
            <TestRow test={item} subjects={subjects} onTest={(next) => setItems(items.with(index, next))} />
          )}
          <Button
            look="quiet"
            icon={X}
            label={`Remove ${isGroup(item) ? "group" : "condition"} ${index + 1}`}
            onClick={() => setItems(items.toSpliced(index, 1))}
          />
        </div>
      ))}
      <div className="flex gap-1">
        <Button icon={Plus} onClick={() => setItems([...items, newTest(subjects)])}>
          Condition
        </Button>
        <Button
          look="quiet"
          icon={Plus}
          onClick={() =>
            setItems([
              ...items,
              { join: group.join === "and" ? "or" : "and", negated: false, items: [newTest(subjects)] },
            ])
          }
        >
          Group
        </Button>
      </div>
    </div>
  );
}
