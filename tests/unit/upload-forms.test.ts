import { expect, test } from "vitest";
import { parseUpload } from "../../lib/console/uploads";
import { recogniseFiles } from "../../lib/formats/recognise";

async function upload(fields) {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  const sent = new Response(form);
  return parseUpload(new Uint8Array(await sent.arrayBuffer()), sent.headers);
}

const FILE = ["file", new Blob(["id\nmina\n"])];

test("a form is read with its files and options", async () => {
  const { files, options } = await upload([FILE, FILE, ["options", '{"dates":"day-first"}']]);
  expect(files).toHaveLength(2);
  expect(options).toEqual({ dates: "day-first" });
});

test("a form that would be far larger once parsed is refused", async () => {
  const tooLarge = (words) => ({ kind: "too_large", message: expect.stringMatching(words) });
  await expect(upload([FILE, ...Array(10_000).fill(["a", ""])])).rejects.toMatchObject(tooLarge(/10,000 files/));
  await expect(upload([FILE, ["options", `[${Array(400_000).fill("{}")}]`]])).rejects.toMatchObject(tooLarge(/1 MB/));
  const headers = new Headers({ "Content-Type": "application/x-www-form-urlencoded" });
  await expect(parseUpload(Buffer.from("a&a&a"), headers)).rejects.toMatchObject({ kind: "unreadable" });
});

test("files of empty lines are gone through once", () => {
  const files = Array(20).fill({ name: "empty", bytes: Buffer.alloc(250_000, "\n") });
  expect(recogniseFiles([...files, { name: "model", bytes: Buffer.from("\n  [request_definition]") }])).toBe("casbin");
});
