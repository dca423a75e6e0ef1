/** State for the whole process. Next may load a module once for each route, so a module's own variables will not do. */
export function sharedState<State>(name: string, create: () => State): State {
  return ((globalThis as Record<symbol, unknown>)[Symbol.for(`fa-rbac.${name}`)] ??= create()) as State;
}
