import { once } from "node:events";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";

/** A real SMTP server on the loopback address. `refusal` may give a status for a recipient. */
export async function startMailServer() {
  const mailbox = { letters: [], refusals: 0, refusal: () => undefined };
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _, done) {
      const responseCode = mailbox.refusal(address);
      if (responseCode) mailbox.refusals++;
      done(responseCode && Object.assign(new Error("Not now"), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      const letter = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      mailbox.letters.push({ ...letter, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(mailbox, {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    close: () => server.close(),
  });
}
