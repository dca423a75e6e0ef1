import { setTimeout as sleep } from "node:timers/promises";
import { causeOf } from "../base/text/phrases";
import { Repeater } from "../jobs/repeater";
import { DAY } from "../rules/instant";
import { isDatabaseAway } from "../store/absence";
import { removeMailBefore } from "../store/mail";
import type { Store } from "../store/store";
import { Mailer, type MailSettings } from "./mail/mailer";
import { sweepRequests } from "./requests/sweep";
import { keepReviewsUp } from "./reviews/upkeep";

const SWEEP_INTERVAL = 5000;
const REVIEW_INTERVAL = 30_000;
const MAIL_INTERVAL = 1000;
const GIVES_UP_AFTER = DAY;
/** Mail that is not sent in this time is claimed again later. */
const STOPPING_TIME = 1000;

interface Settings {
  mail: MailSettings | undefined;
  origin: string;
  onFault(message: string, cause: string): void;
}

/** Starts what a server does with nobody asking, and gives the way to stop it. */
export function startChores(store: Store, { mail, origin, onFault }: Settings): () => Promise<unknown> {
  /** The follower reports a database that is away, and any other fault would come again each time. */
  function repeat(interval: number, failure: string, chore: () => Promise<void>): Repeater {
    let lastCause: string | undefined;
    return new Repeater(interval, () =>
      chore().catch((error: unknown) => {
        if (!isDatabaseAway(error) && causeOf(error) !== lastCause) onFault(failure, (lastCause = causeOf(error)));
      }),
    );
  }
  const repeaters = [
    repeat(SWEEP_INTERVAL, "Access requests could not be closed", () => sweepRequests(store)),
    repeat(REVIEW_INTERVAL, "Access reviews could not be kept up", () => keepReviewsUp(store)),
    repeat(REVIEW_INTERVAL, "Old mail could not be dropped", () =>
      removeMailBefore(store.db, Date.now() - GIVES_UP_AFTER),
    ),
  ];
  if (mail) {
    const failure = "Mail could not be sent";
    const mailer = new Mailer(store, mail, origin, (cause) => onFault(failure, cause));
    repeaters.push(repeat(MAIL_INTERVAL, failure, () => mailer.sendDue()));
  }
  return () =>
    Promise.race([
      Promise.all(repeaters.map((repeater) => repeater.stop())),
      sleep(STOPPING_TIME, undefined, { ref: false }),
    ]);
}
