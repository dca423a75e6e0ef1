// The process behind SteadyLoad. It is told the exchanges once, and then in turn to start and to stop.
import { once } from "node:events";
import { Load, type Exchange } from "./load";

const CONNECTIONS = 64;
const nextMessage = async () => (await once(process, "message"))[0];

process.send!("listening");
const { origin, exchanges }: { origin: string; exchanges: Exchange[] } = await nextMessage();
const load = new Load({ origin }, exchanges);
await load.saturate(4, 1000);
process.send!("warm");
while ((await nextMessage()) === "start")
  process.send!(await load.steadilyDuring(CONNECTIONS, () => (process.send!("sending"), nextMessage())));
process.disconnect();
