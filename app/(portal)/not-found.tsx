import { SearchX } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/notice";

export default function NotFound() {
  return (
    <main className="pt-16">
      <h1 className="sr-only">Not found</h1>
      <EmptyState
        icon={SearchX}
        title="There is nothing here for you"
        action={<ButtonLink href="/portal">Back to your access</ButtonLink>}
      >
        It may be finished, or someone else may have decided it.
      </EmptyState>
    </main>
  );
}
