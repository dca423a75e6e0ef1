"use client";

import { UserRoundPen } from "lucide-react";
import { useRouter } from "next/navigation";
import { useOptimistic, useTransition } from "react";
import { sameData } from "@/lib/base/json";
import { withQuery } from "@/lib/console/links";
import { NOTHING_SUPPOSED, supposedParams } from "@/lib/console/simulator/query";
import type { AttributeField } from "@/lib/console/simulator/simulate";
import { SupposeFields, type Supposed } from "../simulator/suppose-fields";
import { Card } from "../ui/card";
import { Field } from "../ui/field";
import { useModel } from "../ui/model-context";
import { EmptyState, Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { WhatIfImpact } from "./what-if-impact";

interface Props {
  user?: { id: string; name: string; isDisabled?: boolean };
  fields: AttributeField[];
  removable: string[];
  suppose: Supposed;
}

export function WhatIfPerson({ user, fields, removable, suppose }: Props) {
  const router = useRouter();
  const { zone } = useModel();
  const [, startTransition] = useTransition();
  const [shown, show] = useOptimistic(suppose);
  function go(id: string, next: Supposed) {
    startTransition(() => {
      show(next);
      router.replace(withQuery("/what-if", { user: id, ...supposedParams(next) }), { scroll: false });
    });
  }
  const picker = (
    <Field label="User">
      {(control) => (
        <Picker
          control={control}
          noun="users"
          source={{ kind: "user" }}
          value={user?.id}
          onPick={({ value }) => go(value, NOTHING_SUPPOSED)}
        >
          {user?.name}
        </Picker>
      )}
    </Field>
  );
  return (
    <>
      <Card>
        {user ? (
          <SupposeFields {...{ fields, removable, zone }} suppose={shown} onSuppose={(next) => go(user.id, next)}>
            {picker}
          </SupposeFields>
        ) : (
          <div className="max-w-64">{picker}</div>
        )}
      </Card>
      {user?.isDisabled && (
        <Notice kind="warning">
          {user.name} is disabled, and can do nothing whatever their attributes and roles.
          {suppose.exists && " What follows supposes that they are enabled."}
        </Notice>
      )}
      {user && !sameData(suppose, NOTHING_SUPPOSED) ? (
        <WhatIfImpact params={{ user: user.id, ...supposedParams(suppose) }} />
      ) : (
        <Card>
          <EmptyState icon={UserRoundPen} title={user ? "Change an attribute or a role" : "Choose a user"}>
            You will see all that they would gain and lose, as after a move to another department.
          </EmptyState>
        </Card>
      )}
    </>
  );
}
