import type { Organisation } from "../support/organisation";
import type { Question } from "../support/questions";

/** Sets an engine up, with each question in the form that it takes. Gives what decides the question at an index. */
export type Contender = (organisation: Organisation, questions: Question[]) => Promise<(index: number) => boolean>;

/** A copy as it would come off the wire, which shares no objects with the policy. */
export const asSent = <Data>(data: Data): Data => JSON.parse(JSON.stringify(data));
