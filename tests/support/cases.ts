import { ask, textOf } from "./policies";
import { load, managing } from "./processes";

/** What the tests of one small fictional policy need. The server may start later. */
export function casesOn(server) {
  const api = (...call) => managing(server)(...call);
  return {
    api,
    /** Through an empty policy, so that nothing stands between the log's earlier revisions and this one. */
    async start(name) {
      await load(server, { format: 1 });
      await load(server, textOf(`tests/fixtures/changes/${name}.yaml`));
    },
    async ok(...call) {
      const { status, text, json } = await api(...call);
      if (status >= 300) throw new Error(`${call[0]} ${call[1]} gave ${status}: ${text}`);
      return json;
    },
    allows: async (...request) => (await server.decide(ask(...request))).decision,
    newDraft: async () => (await api("POST", "/drafts", { name: "A draft" })).json.id,
    publish: (id, headers = {}) => api("POST", `/drafts/${id}/publication`, undefined, headers),
    undo: ({ revision }, query = "") => api("POST", `/revisions/${revision}/undo${query}`),
  };
}
