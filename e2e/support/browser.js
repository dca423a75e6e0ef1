import { existsSync } from "node:fs";
import path from "node:path";
import packaged from "@sparticuz/chromium";
import { chromium } from "playwright";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_A_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** A Chromium that is already here, since Playwright's own download cannot be reached from everywhere. */
export async function findBrowser() {
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  return (
    process.env.CHROMIUM_PATH ??
    [chromium.executablePath(), ...onPath, ON_A_MAC].find(existsSync) ??
    packaged.executablePath()
  );
}
