import {
  ArrowLeftRight,
  Ban,
  Boxes,
  ChartLine,
  FileCode,
  FlaskConical,
  History,
  House,
  ListChecks,
  Network,
  PencilRuler,
  Pickaxe,
  Plug,
  ScanSearch,
  ScrollText,
  Settings,
  Shapes,
  Tags,
  Ticket,
  TriangleAlert,
  UserCog,
  Users,
  type LucideIcon,
} from "lucide-react";
import { ROLE_PERMISSIONS, type ConsoleRole, type ServicePermission } from "@/lib/auth/permissions";
import { links } from "@/lib/console/links";
import { LAYERS, type Layer } from "@/lib/rules/attributes";
import { LAYER_LOOKS } from "../ui/tones";

interface Destination {
  label: string;
  href: string;
  icon: LucideIcon;
  layer?: Layer;
  permission?: ServicePermission;
}

const GROUPS: { title?: string; items: Destination[] }[] = [
  { items: [{ label: "Home", href: "/", icon: House }] },
  {
    title: "Analyse",
    items: [
      { label: "Simulator", href: "/simulator", icon: FlaskConical },
      { label: "Drafts", href: "/drafts", icon: PencilRuler },
      { label: "Policy tests", href: "/tests", icon: ListChecks },
      { label: "Decision log", href: "/decisions", icon: ScrollText },
      { label: "Role mining", href: "/mining", icon: Pickaxe },
      { label: "Role counts", href: "/role-counts", icon: ChartLine },
    ],
  },
  {
    title: "Model",
    items: [
      { label: "Users", href: "/users", icon: Users },
      ...LAYERS.map((layer) => ({
        label: `${LAYER_LOOKS[layer].title} roles`,
        href: links.roles(layer),
        icon: LAYER_LOOKS[layer].icon,
        layer,
      })),
      { label: "Hierarchy", href: "/hierarchy", icon: Network },
      { label: "Exclusive roles", href: "/constraints", icon: Ban },
      { label: "Delegations", href: "/delegations", icon: ArrowLeftRight },
      { label: "Sessions", href: "/sessions", icon: Ticket },
      { label: "Objects", href: "/objects", icon: Boxes },
      { label: "Object types", href: "/object-types", icon: Shapes },
      { label: "Attributes", href: "/attributes", icon: Tags },
    ],
  },
  {
    title: "Audit",
    items: [
      { label: "Who can do what", href: "/access", icon: ScanSearch },
      { label: "Findings", href: "/findings", icon: TriangleAlert },
      { label: "History", href: "/history", icon: History, permission: "history.read" },
    ],
  },
  {
    title: "Settings",
    items: [
      { label: "Import and export", href: "/policy", icon: FileCode },
      { label: "Policy settings", href: "/settings", icon: Settings },
      { label: "Integrate", href: "/integrate", icon: Plug },
      { label: "Accounts", href: "/accounts", icon: UserCog, permission: "credentials.read" },
    ],
  },
];

export function navigationFor(role: ConsoleRole) {
  return GROUPS.map((group) => ({
    ...group,
    items: group.items.filter(({ permission }) => !permission || ROLE_PERMISSIONS[role].includes(permission)),
  })).filter(({ items }) => items.length > 0);
}
