// Mail is sent after the act that it tells of is stored, so a mail server that is away loses nothing.
import { createTransport } from "nodemailer";
import { messageOf, oneShortLine } from "../../base/text/phrases";
import { DAY, MINUTE } from "../../rules/instant";
import { claimMail, dropMailBefore, noteMailed, readDueMail, scheduleMail } from "../../store/requests/mail";
import type { RequestEvent } from "../../store/requests/records";
import type { Store } from "../../store/store";
import type { Letter } from "./letter";
import { letterAbout } from "./request-letters";

export interface MailSettings {
  url: string;
  from: string;
}

const TIME_LIMITS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 30_000 };
const CLAIM = 2 * MINUTE;
const GIVES_UP_AFTER = DAY;
const PAUSE = { shortest: 3000, longest: 30 * MINUTE };
const EVENTS_A_ROUND = 20;

/** The server refuses this one address for good. Trying again would only hold up the others. */
function isRefusedAddress(error: unknown): boolean {
  const { command, responseCode = 0 } = error as { command?: string; responseCode?: number };
  return command === "RCPT TO" && responseCode >= 500;
}

export class Mailer {
  private readonly transport;

  constructor(
    private readonly store: Store,
    private readonly settings: MailSettings,
    /** Where the links lead. */
    private readonly origin: string,
    private readonly onFailure: (cause: string) => void,
  ) {
    this.transport = createTransport({ url: settings.url, ...TIME_LIMITS });
  }

  async sendDue(): Promise<void> {
    const { db, live } = this.store;
    if ((await readDueMail(db, Date.now(), 1)).length === 0) return;
    await dropMailBefore(db, Date.now() - GIVES_UP_AFTER);
    for (const event of await readDueMail(db, Date.now(), EVENTS_A_ROUND)) {
      if (!(await claimMail(db, event, new Date(Date.now() + CLAIM)))) continue;
      await live.catchUp(db);
      const letter = await letterAbout(db, live.engine, event);
      const isDone = !letter || (await this.sendToAll(letter, event));
      // The longer it has failed, the longer it waits.
      const pause = Math.min(Math.max((Date.now() - event.at.getTime()) / 2, PAUSE.shortest), PAUSE.longest);
      await scheduleMail(db, event, isDone ? null : new Date(Date.now() + pause));
    }
  }

  /** Gives whether nobody is left to try again. */
  private async sendToAll(letter: Letter, event: RequestEvent): Promise<boolean> {
    let isDone = true;
    for (const address of new Set(letter.to.filter((other) => !event.mailedTo.includes(other)))) {
      const failure = await this.send(letter, address).then(
        () => undefined,
        (error: unknown) => error,
      );
      if (failure) this.onFailure(oneShortLine(messageOf(failure)));
      if (failure && !isRefusedAddress(failure)) isDone = false;
      // The claim is renewed either way, since each address may take a while.
      const until = new Date(Date.now() + CLAIM);
      if (failure && !isRefusedAddress(failure)) await scheduleMail(this.store.db, event, until);
      else await noteMailed(this.store.db, event, address, until);
    }
    return isDone;
  }

  private send({ subject, paragraphs, path }: Letter, address: string): Promise<unknown> {
    return this.transport.sendMail({
      from: { name: "FA-RBAC", address: this.settings.from },
      to: { name: "", address },
      subject: oneShortLine(subject),
      text: `${[...paragraphs, this.origin + path].join("\n\n")}\n`,
      headers: { "Auto-Submitted": "auto-generated" },
    });
  }
}
