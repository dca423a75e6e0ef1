import { EntryCard } from "@/components/entry/entry-card";
import { ButtonLink } from "@/components/ui/button";

export default function NotFound() {
  return (
    <EntryCard title="There is no such page">
      <ButtonLink href="/">Go to Home</ButtonLink>
    </EntryCard>
  );
}
