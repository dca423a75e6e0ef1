import { Circle, CircleCheck } from "lucide-react";
import { rolesOf, type Policy } from "@/lib/policy/model";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";

export function stepsFor(policy: Policy) {
  return [
    {
      title: "Say what there is to protect",
      text: "An object type, such as invoice, with its operations.",
      href: "/object-types",
      place: "Object types",
      isDone: policy.objectType.size > 0,
    },
    {
      title: "Add the people",
      text: "Users, and if you like the attributes that rules can read.",
      href: "/users",
      place: "Users",
      isDone: policy.user.size > 0,
    },
    {
      title: "Grant with a static role",
      text: "Only static roles grant. Dynamic and object roles can narrow them later.",
      href: "/roles/static",
      place: "Static roles",
      isDone: rolesOf(policy, "static").length > 0,
    },
  ];
}

export function NextSteps({ policy }: { policy: Policy }) {
  const steps = stepsFor(policy);
  const next = steps.find(({ isDone }) => !isDone);
  return (
    <Card flush title="Three steps to a first decision" className="max-w-3xl">
      <ol className="divide-y">
        {steps.map((step) => (
          <li key={step.href} className="flex items-center gap-3 px-4 py-3">
            {step.isDone ? (
              <CircleCheck size={18} role="img" aria-label="Done" className="shrink-0 text-allow" />
            ) : (
              <Circle size={18} className="shrink-0 text-edge" aria-hidden />
            )}
            <div className="flex-1">
              <p className="font-medium">{step.title}</p>
              <p className="text-muted">{step.text}</p>
            </div>
            <ButtonLink href={step.href} look={step === next ? "primary" : "plain"}>
              {step.place}
            </ButtonLink>
          </li>
        ))}
      </ol>
    </Card>
  );
}
