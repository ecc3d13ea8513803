// `npm run bench [AREA...]` prints each speed and memory target beside its baseline. An area is a file in areas/.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { findOnPath } from "../scripts/chromium.mjs";
import { type Bench, type Figure, runProcess, SHARED } from "./measure.ts";

const RECORDED_YARDSTICK_SECONDS = 2.8;

/** How much slower this machine is than the one on which the baselines were recorded. */
function measureYardstick(): number {
  if (!findOnPath("scram")) {
    console.log("SCRAM is not installed (Debian: scram), so recorded times are not scaled.");
    return 1;
  }
  const tree = join(SHARED, "fault-trees/corpus/scram/aralia/cea9601.xml");
  const { cpuSeconds, status } = runProcess("scram", [
    "--bdd",
    "--probability",
    "true",
    "-l",
    "1",
    tree,
    "-o",
    "/dev/null",
  ]);
  if (status !== 0) throw new Error(`SCRAM could not solve ${tree}; set FAULTLINE_SHARED to the reference models`);
  console.log(
    `Yardstick: SCRAM takes ${cpuSeconds.toFixed(2)} s on cea9601 (recorded: ${RECORDED_YARDSTICK_SECONDS} s).`,
  );
  return cpuSeconds / RECORDED_YARDSTICK_SECONDS;
}

function printFigure({ name, measured, baseline = "", target = "", met }: Figure): void {
  const verdict = met === undefined ? "" : met ? "met" : "**missed**";
  console.log(`| ${[name, measured, baseline, target, verdict].join(" | ")} |`);
}

const known = readdirSync(new URL("areas", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const asked = process.argv.slice(2);
const unknown = asked.find((area) => !known.includes(area));
if (unknown) throw new Error(`no benchmark area "${unknown}"; there are ${known.join(", ")}`);

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
const ratio = measureYardstick();
const bench: Bench = { scale: (seconds) => seconds * ratio, report: printFigure };
console.log("\n| what | Faultline | baseline | target | |\n|---|---|---|---|---|");
for (const area of asked.length > 0 ? asked : known) {
  const { run }: { run: (bench: Bench) => void | Promise<void> } = await import(`./areas/${area}.ts`);
  await run(bench);
}
