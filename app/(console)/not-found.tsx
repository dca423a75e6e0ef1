import { SearchX } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";

export default function NotFound() {
  return (
    <Page title="Not found">
      <Card>
        <EmptyState
          icon={SearchX}
          title="The policy has nothing by this name"
          action={<ButtonLink href="/">Go to Home</ButtonLink>}
        >
          It may have been renamed or deleted. Press Ctrl-K to search for it.
        </EmptyState>
      </Card>
    </Page>
  );
}
