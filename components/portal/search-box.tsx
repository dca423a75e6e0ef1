import { Search } from "lucide-react";
import { Button } from "../ui/button";

/** Puts its text in the URL, as `q`. */
export function SearchBox({ label, value }: { label: string; value: string }) {
  return (
    <form role="search" className="flex gap-2">
      <input type="search" name="q" aria-label={label} placeholder={label} defaultValue={value} className="control" />
      <Button type="submit" icon={Search} label="Search" />
    </form>
  );
}
