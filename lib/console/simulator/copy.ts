import type { Simulation } from "./simulate";

const shellQuoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

const supposedWarnings = ({ real }: Pick<Simulation, "real">) =>
  real ? ["Your what-if changes are no part of the request, so this gets the real outcome."] : [];

export function curlCommand(url: string, body: object): string {
  const lines = [
    `curl ${shellQuoted(url)}`,
    '-H "Authorization: Bearer $FA_RBAC_API_KEY"',
    "-H 'Content-Type: application/json'",
    `-d ${shellQuoted(JSON.stringify(body))}`,
  ];
  return lines.join(" \\\n  ");
}

export interface Snippet {
  text: string;
  warnings: string[];
}

/** The offline command knows no live sessions, so one is given as its roles. */
export function asCheckCommand(simulation: Simulation): Snippet {
  const { request, trace, query } = simulation;
  const isLive = trace.session.kind === "live";
  const context = isLive ? { ...request.context, session: undefined } : request.context;
  const activeRoles = query.session === "roles" ? query.roles : trace.session.roles;
  return {
    text: `printf '%s\\n' ${shellQuoted(JSON.stringify({ ...request, context, at: trace.at, activeRoles }))} \\\n  | fa-rbac check --policy policy.yaml`,
    warnings: [
      ...(isLive ? ["The command has no live sessions, so this session is given as its roles."] : []),
      ...supposedWarnings(simulation),
    ],
  };
}

export function asCurlCommand(simulation: Simulation, origin: string): Snippet {
  const { request, query } = simulation;
  return {
    text: curlCommand(`${origin}/access/v1/evaluation?explain=reason`, request),
    warnings: [
      query.at !== undefined &&
        "The API decides by the server's clock and ignores the time set here, so its answer may differ.",
      query.session === "roles" &&
        "The API ignores chosen roles. Open a session with them, and send its id as context.session.",
      ...supposedWarnings(simulation),
    ].filter((warning) => warning !== false),
  };
}
