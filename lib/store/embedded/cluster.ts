import { existsSync } from "node:fs";
import { chown, lchown, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { findBinaries } from "./binaries";
import { isPostgres } from "./lock-holder";
import { runToExit } from "./programs";

export const SUPERUSER = "fa_rbac";
const NOBODY = 65534;
/** A server that is starting has an empty lock file for an instant. One that stays so was left by a crash. */
const LONGEST_EMPTY_LOCK = 10_000;

/** One PostgreSQL data directory, and the programs that work on it. */
export class Cluster {
  private constructor(
    private readonly folder: string,
    private readonly binaries: string,
    /** PostgreSQL refuses to run as root, so root runs it as this user. */
    private readonly owner?: { uid: number; gid: number },
  ) {}

  static async at(folder: string): Promise<Cluster> {
    if (process.getuid?.() !== 0) return new Cluster(folder, await findBinaries(false));
    const existing = await stat(folder).catch(() => undefined);
    const owner = existing?.uid ? { uid: existing.uid, gid: existing.gid } : { uid: NOBODY, gid: NOBODY };
    if (existing?.uid === 0) {
      // Root has copied or restored the folder. Its top changes hands last, in case this is cut short.
      for (const entry of [...(await readdir(folder, { recursive: true })), ""])
        await lchown(path.join(folder, entry), owner.uid, owner.gid);
    }
    return new Cluster(folder, await findBinaries(true), owner);
  }

  /** Builds it aside and renames it, so that a crash leaves no half-made cluster. */
  async createIfMissing(password: string): Promise<void> {
    if (existsSync(this.folder)) return;
    const draft = await mkdtemp(`${this.folder}.new-`);
    try {
      const data = path.join(draft, "data");
      const passwordFile = path.join(draft, "password");
      await mkdir(data, { mode: 0o700 });
      await writeFile(passwordFile, password, { mode: 0o600 });
      if (this.owner) for (const file of [draft, data, passwordFile]) await chown(file, this.owner.uid, this.owner.gid);
      const options = ["--encoding=UTF8", "--locale=C", "--auth=scram-sha-256", `--username=${SUPERUSER}`];
      await this.run("initdb", data, ["-D", this.pathForChild(data), "--pwfile=../password", ...options]);
      await rename(data, this.folder).catch((error) => {
        if (!existsSync(this.folder)) throw error;
      });
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  /** The port of the server that is running on it, perhaps left by a process that was killed. */
  async runningPort(): Promise<number | undefined> {
    const lockFile = path.join(this.folder, "postmaster.pid");
    const written = await stat(lockFile).catch(() => undefined);
    const contents = await readFile(lockFile, "utf8").catch(() => undefined);
    if (!written || contents === undefined) return undefined;
    if (contents === "" && Date.now() - written.mtimeMs < LONGEST_EMPTY_LOCK) return undefined;
    const [pid, , , port] = contents.split("\n");
    if (await isPostgres(Math.abs(Number(pid)))) return Number(port) || undefined;
    // Looking the process up takes time, in which another of ours may have started the server.
    if ((await readFile(lockFile, "utf8").catch(() => undefined)) !== contents) return this.runningPort();
    // PostgreSQL would take a zombie, or a stranger with the same process id, for itself.
    await rm(lockFile, { force: true });
    return undefined;
  }

  async start(port: number): Promise<void> {
    const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_wal_size=2GB -c log_checkpoints=off`;
    await this.control(
      "start",
      "--log",
      path.join(this.pathForChild(this.folder), "server.log"),
      "--options",
      settings,
    );
  }

  async stop(): Promise<void> {
    await this.control("stop", "--mode=fast");
  }

  async lastLogLine(): Promise<string> {
    const log = await readFile(path.join(this.folder, "server.log"), "utf8").catch(() => "");
    return (
      log
        .trim()
        .split("\n")
        .findLast((line) => /FATAL|PANIC/.test(line)) ?? ""
    );
  }

  private control(action: string, ...options: string[]): Promise<void> {
    return this.run("pg_ctl", this.folder, [
      action,
      "--wait",
      "--silent",
      "--timeout=120",
      "-D",
      this.pathForChild(this.folder),
      ...options,
    ]);
  }

  /**
   * The unprivileged user may be unable to pass through the folders above ours, /root for one.
   * It starts inside its own folder, so on Linux it can name that as its working directory.
   */
  private pathForChild(workingDirectory: string): string {
    return this.owner && process.platform === "linux" ? "/proc/self/cwd" : workingDirectory;
  }

  private async run(program: string, cwd: string, args: string[]): Promise<void> {
    const { PATH, SYSTEMROOT } = process.env;
    const env = { PATH, SYSTEMROOT, LC_ALL: "C", TZ: "UTC" } as unknown as NodeJS.ProcessEnv;
    await runToExit(path.join(this.binaries, "bin", program), args, { cwd, env, ...this.owner });
  }
}
