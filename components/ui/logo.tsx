export function Logo() {
  return (
    <span className="flex items-center gap-2 text-[15px] font-semibold tracking-tight">
      <svg viewBox="0 0 24 24" className="size-5.5" fillOpacity={0.7} aria-hidden>
        <circle cx="8.5" cy="9" r="7" className="fill-static" />
        <circle cx="15.5" cy="9" r="7" className="fill-dynamic" />
        <circle cx="12" cy="15.5" r="7" className="fill-object" />
      </svg>
      FA-RBAC
    </span>
  );
}
