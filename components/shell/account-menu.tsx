"use client";

import { ArrowLeftRight, ChevronsUpDown, KeyRound, LogOut } from "lucide-react";
import { signOut } from "next-auth/react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { capitalize } from "@/lib/base/text/phrases";
import { THEME_COOKIE, THEMES, type Theme } from "@/lib/console/theme";
import type { Profile } from "@/lib/store/accounts";
import { mayLeave } from "../forms/use-leave-guard";
import { Menu, MenuCheck, MenuDivider, MenuItem } from "../ui/menu";

function storeTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=31536000; samesite=lax`;
}

export function AccountMenu({
  account,
  initialTheme,
  isInPortal,
}: {
  account: Profile;
  initialTheme: Theme;
  isInPortal?: boolean;
}) {
  const router = useRouter();
  const [theme, setTheme] = useState(initialTheme);
  const trigger = (
    <button type="button" className="flex w-full items-center gap-2 rounded-md p-1.5 text-left hover:bg-sunken">
      <span aria-hidden className="grid size-7 shrink-0 place-items-center rounded-full bg-line text-xs font-semibold">
        {[...account.name][0]?.toUpperCase()}
      </span>
      <span className="min-w-0 flex-1 leading-4">
        <span className="block truncate font-medium">{account.name}</span>
        <span className="text-xs text-muted">{capitalize(account.role)}</span>
      </span>
      <ChevronsUpDown size={13} className="text-muted" aria-hidden />
    </button>
  );
  async function leave() {
    await signOut({ redirect: false });
    // A full load, so that nothing of the console stays in the router's cache.
    location.replace(new URL("/sign-in", location.href));
  }
  return (
    <Menu trigger={trigger}>
      {THEMES.map((option) => (
        <MenuCheck key={option} checked={theme === option} onSelect={() => (setTheme(option), storeTheme(option))}>
          {capitalize(option)} theme
        </MenuCheck>
      ))}
      <MenuDivider />
      {account.role !== "member" && (
        <MenuItem onSelect={() => mayLeave() && router.push(isInPortal ? "/" : "/portal")}>
          <ArrowLeftRight size={14} aria-hidden /> {isInPortal ? "Open the console" : "Open the portal"}
        </MenuItem>
      )}
      <MenuItem onSelect={() => mayLeave() && router.push(isInPortal ? "/portal/password" : "/password")}>
        <KeyRound size={14} aria-hidden /> Change password
      </MenuItem>
      <MenuItem onSelect={() => mayLeave() && leave()}>
        <LogOut size={14} aria-hidden /> Sign out
      </MenuItem>
    </Menu>
  );
}
