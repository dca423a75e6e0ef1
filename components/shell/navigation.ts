import {
  Boxes,
  ClipboardCheck,
  FileCode,
  FlaskConical,
  History,
  House,
  Inbox,
  Network,
  PencilRuler,
  ScanSearch,
  Settings,
  TriangleAlert,
  Users,
  type LucideIcon,
} from "lucide-react";
import { ROLE_PERMISSIONS, type ConsoleRole, type ServicePermission } from "@/lib/auth/permissions";
import { links } from "@/lib/console/links";
import { LAYERS, type Layer } from "@/lib/rules/attributes";
import { LAYER_LOOKS } from "../ui/tones";

export interface Destination {
  label: string;
  href: string;
  /** What else people call it, for Ctrl-K. */
  synonyms?: string;
  /** Another path that belongs to it. */
  also?: string;
  layer?: Layer;
  permission?: ServicePermission;
}

/** One link of the sidebar. Several pages are its tabs. */
export interface Section {
  label: string;
  icon: LucideIcon;
  pages: Destination[];
}

const ROLE_SYNONYMS: Record<Layer, string> = {
  static: "rbac groups grants",
  dynamic: "conditions schedules hours context abac",
  object: "scopes ownership records abac",
};

const single = (icon: LucideIcon, page: Destination): Section => ({ label: page.label, icon, pages: [page] });

const GROUPS: { title?: string; sections: Section[] }[] = [
  { sections: [single(House, { label: "Home", href: "/", synonyms: "dashboard overview" })] },
  {
    title: "Model",
    sections: [
      {
        label: "Users",
        icon: Users,
        pages: [
          { label: "Users", href: "/users", synonyms: "people staff subjects onboard offboard" },
          { label: "Delegations", href: "/delegations", synonyms: "lend deputy cover" },
          {
            label: "Directory",
            href: "/directory",
            synonyms: "scim provisioning entra azure okta authentik groups sync",
            permission: "directory.read",
          },
          { label: "Sessions", href: "/sessions", synonyms: "active roles" },
        ],
      },
      {
        label: "Roles",
        icon: Network,
        pages: [
          ...LAYERS.map((layer) => ({
            label: `${LAYER_LOOKS[layer].title} roles`,
            href: links.roles(layer),
            also: `/new-role/${layer}`,
            synonyms: ROLE_SYNONYMS[layer],
            layer,
          })),
          { label: "Hierarchy", href: "/hierarchy", synonyms: "inheritance graph" },
          {
            label: "Separation of duties",
            href: "/constraints",
            synonyms: "sod exclusive roles constraints conflicts",
          },
          { label: "Role mining", href: "/mining", synonyms: "fewer roles discover" },
          { label: "Role counts", href: "/role-counts", synonyms: "role explosion paper" },
        ],
      },
      {
        label: "Objects",
        icon: Boxes,
        pages: [
          { label: "Objects", href: "/objects", synonyms: "resources" },
          { label: "Object types", href: "/object-types", synonyms: "resource types operations actions guards" },
          { label: "Attributes", href: "/attributes", synonyms: "properties claims schema" },
        ],
      },
    ],
  },
  {
    title: "Analyse",
    sections: [
      {
        label: "Simulator",
        icon: FlaskConical,
        pages: [
          { label: "Simulator", href: "/simulator", synonyms: "why denied explain evaluate playground check" },
          { label: "What if", href: "/what-if", synonyms: "impact move transfer suppose" },
          { label: "Policy tests", href: "/tests", synonyms: "assertions" },
        ],
      },
      single(PencilRuler, { label: "Drafts", href: "/drafts", synonyms: "proposals publish staged changes" }),
    ],
  },
  {
    title: "Govern",
    sections: [
      {
        label: "Access requests",
        icon: Inbox,
        pages: [
          {
            label: "Access requests",
            href: "/requests",
            synonyms: "approvals just-in-time jit pim portal",
            permission: "requests.read",
          },
          { label: "Open tasks", href: "/tasks", synonyms: "tickets incidents", permission: "requests.read" },
        ],
      },
      single(ClipboardCheck, {
        label: "Access reviews",
        href: "/reviews",
        synonyms: "certification recertification attestation campaign sox soc evidence",
        permission: "reviews.read",
      }),
    ],
  },
  {
    title: "Audit",
    sections: [
      single(ScanSearch, {
        label: "Who can do what",
        href: "/access",
        synonyms: "effective permissions access matrix entitlements",
      }),
      single(TriangleAlert, { label: "Findings", href: "/findings", synonyms: "lint warnings problems unused" }),
      {
        label: "Logs",
        icon: History,
        pages: [
          { label: "Audit log", href: "/history", synonyms: "history changes trail undo", permission: "history.read" },
          { label: "Decision log", href: "/decisions", synonyms: "requests denials access log" },
        ],
      },
    ],
  },
  {
    title: "Settings",
    sections: [
      single(FileCode, { label: "Import and export", href: "/policy", synonyms: "upload download csv yaml excel" }),
      {
        label: "Settings",
        icon: Settings,
        pages: [
          { label: "Policy settings", href: "/settings", synonyms: "time zone configuration" },
          { label: "API and keys", href: "/integrate", synonyms: "api keys tokens integrate authzen openapi" },
          {
            label: "Webhooks",
            href: "/webhooks",
            synonyms: "siem slack chat notifications events alerts deliveries",
            permission: "webhooks.read",
          },
          {
            label: "Accounts",
            href: "/accounts",
            synonyms: "administrators sso sign-in logins",
            permission: "credentials.read",
          },
        ],
      },
    ],
  },
];

export function navigationFor(role: ConsoleRole): typeof GROUPS {
  const mayOpen = ({ permission }: Destination) => !permission || ROLE_PERMISSIONS[role].includes(permission);
  const groups = GROUPS.map(({ title, sections }) => ({
    title,
    sections: sections
      .map((section) => ({ ...section, pages: section.pages.filter(mayOpen) }))
      .filter(({ pages }) => pages.length > 0),
  }));
  return groups.filter(({ sections }) => sections.length > 0);
}

export const sectionsFor = (role: ConsoleRole) => navigationFor(role).flatMap(({ sections }) => sections);

export const isAt = (pathname: string, { href, also }: Destination) =>
  pathname === href || pathname === also || pathname.startsWith(`${href}/`);
