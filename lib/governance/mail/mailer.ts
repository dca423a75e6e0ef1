// Mail is sent after the act that it tells of is stored, so a mail server that is away loses nothing.
import { createTransport } from "nodemailer";
import { messageOf, oneShortLine } from "../../base/text/phrases";
import { MINUTE } from "../../rules/instant";
import { claimMail, postponeMail, readDueMail, removeMail, topicOf, type Mail } from "../../store/mail";
import type { Store } from "../../store/store";
import type { Letter } from "./letter";
import { letterAboutRequest } from "./request-letters";
import { letterAboutReview } from "./review-letters";

export interface MailSettings {
  url: string;
  from: string;
}

const TIME_LIMITS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 30_000 };
const CLAIM = 2 * MINUTE;
const PAUSE = { shortest: 3000, longest: 30 * MINUTE };
const LETTERS_A_ROUND = 100;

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
    for (const mail of await readDueMail(db, Date.now(), LETTERS_A_ROUND)) {
      if (!(await claimMail(db, mail, new Date(Date.now() + CLAIM)))) continue;
      await live.catchUp(db);
      const topic = topicOf(mail);
      const letter = await (topic.kind === "request"
        ? letterAboutRequest(db, live.engine, topic.id, topic.sequence)
        : letterAboutReview(db, live.engine.policy, topic));
      const isDone = !letter || (await this.sendToAll(letter, mail));
      // The longer it has failed, the longer it waits.
      const pause = Math.min(Math.max((Date.now() - +mail.queuedAt) / 2, PAUSE.shortest), PAUSE.longest);
      await (isDone ? removeMail(db, mail) : postponeMail(db, mail, new Date(Date.now() + pause)));
      // A server that is away would make each of the others wait for its own time limit.
      if (!isDone) return;
    }
  }

  /** Gives whether nobody is left to try again. */
  private async sendToAll(letter: Letter, mail: Mail): Promise<boolean> {
    let isDone = true;
    for (const address of new Set(letter.to.filter((other) => !mail.sentTo.includes(other)))) {
      const isSettled = await this.send(letter, address).then(
        () => true,
        (error: unknown) => {
          this.onFailure(oneShortLine(messageOf(error)));
          return isRefusedAddress(error);
        },
      );
      isDone &&= isSettled;
      // The claim is renewed either way, since each address may take a while.
      await postponeMail(this.store.db, mail, new Date(Date.now() + CLAIM), isSettled ? address : undefined);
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
