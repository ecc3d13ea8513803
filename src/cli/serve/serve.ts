import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../../core/runtime/errors.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import type { Flags } from "../flags.ts";
import { EXIT, reportFailure } from "../run-on-file.ts";
import { print } from "../terminal.ts";
import { ModelFolder } from "./model-folder.ts";
import { startServer } from "./server.ts";

// From dist/node/cli, where the bundle lies.
const SITE = fileURLToPath(new URL("../../site", import.meta.url));
// The browser keeps one workspace for each port, so the same port should come each time.
const USUAL_PORTS = [7420, 7421, 7422, 7423, 7424, 0];

/** Whatever is no command comes here, so a slip in a command's name must be told from a missing file. */
function checkOperands(operands: readonly string[], commandNames: readonly string[]): void {
  const [first, ...rest] = operands;
  if (first === undefined) return;
  if (/^\w[\w-]*$/.test(first) && !existsSync(first)) {
    const hint = didYouMean(first, commandNames) || `; the commands are ${commandNames.join(", ")}`;
    throw new InputError(`"${first}" is no command, file or folder${hint}`);
  }
  const flag = operands.find((operand) => operand.startsWith("-") && !existsSync(operand));
  if (flag) throw new InputError(`${flag} needs a command before it, as in: faultline analyze FILE ${flag}`);
  if (rest.length === 0) return;
  if (commandNames.includes(rest[0])) throw new InputError(`the command comes first: faultline ${rest[0]} ${first}`);
  throw new InputError("give one file or one folder; a folder shows all its models");
}

function portsFromFlags(flags: Flags): number[] {
  const port = flags.number("port");
  if (port === undefined) return USUAL_PORTS;
  if (Number.isInteger(port) && port >= 0 && port <= 65_535) return [port];
  throw new InputError(`--port takes a whole number from 0 to 65535, not ${port}`);
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "rundll32" };
  const args = process.platform === "win32" ? ["url.dll,FileProtocolHandler", url] : [url];
  spawn(openers[process.platform] ?? "xdg-open", args, { stdio: "ignore", detached: true })
    .on("error", () => print("No browser could be started; open the address yourself."))
    .unref();
}

export async function serve(operands: readonly string[], flags: Flags, commandNames: string[]): Promise<number> {
  let subject = "faultline";
  try {
    checkOperands(operands, commandNames);
    const ports = portsFromFlags(flags);
    subject = operands[0] ?? subject;
    const folder = operands.length > 0 ? new ModelFolder(operands[0]) : undefined;
    subject = "faultline";
    const { url, close } = await startServer(SITE, folder, ports);
    const interrupted = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
    print(`Faultline is at ${url}\nPress Ctrl-C to stop.`);
    if (!flags.has("no-open")) openBrowser(url);
    await interrupted;
    await close();
    return EXIT.answered;
  } catch (error) {
    return reportFailure(error, subject);
  }
}
