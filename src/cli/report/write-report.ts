import { type BigIntStats, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../core/runtime/errors.ts";
import { DEFINITION_NAMES } from "../../models/confidentiality/definitions.ts";
import { ENGINES } from "../../models/fuzzy/engine.ts";
import { type KindId, kindOfFile, type ModelKind } from "../../models/kinds.ts";
import { makeReport } from "../../report/make-report.ts";
import type { ReportRequest } from "../../report/request.ts";
import { describeFileError, writeAtomically } from "../files.ts";
import type { Flags } from "../flags.ts";
import { COMMON_FLAGS, flagName } from "../run-model-command.ts";
import { contextFromFlags, EXIT, runOnFile } from "../run-on-file.ts";
import { clearProgress, printDiagnostics, printError } from "../terminal.ts";

interface KindFlags {
  readonly names: readonly string[];
  readonly view: (flags: Flags) => ReportRequest["view"];
}

const KIND_FLAGS: Readonly<Record<KindId, KindFlags>> = {
  "fault-tree": {
    names: ["time", "semantics", "require"],
    view: (flags) => ({
      semantics: flags.choice("semantics", ["storm", "coral"]),
      requirements: flags.texts("require"),
    }),
  },
  fdctmc: {
    names: ["time", "target", "reward", "event"],
    view: (flags) => ({
      time: flags.positive("time"),
      target: flags.text("target"),
      reward: flags.text("reward"),
      event: flags.text("event"),
    }),
  },
  fuzzy: { names: ["engine"], view: (flags) => ({ engine: flags.choice("engine", ENGINES) }) },
  confidentiality: {
    names: ["scheduler", "quantum", "definition"],
    view: (flags) => ({
      query: {
        scheduler: flags.text("scheduler")?.normalize("NFC") ?? "uniform",
        quantum: flags.number("quantum") ?? 1,
        definition: flags.choice("definition", DEFINITION_NAMES) ?? "ssod",
      },
    }),
  },
};

function viewFromFlags(kind: ModelKind, flags: Flags): ReportRequest["view"] {
  const { names, view } = KIND_FLAGS[kind.id];
  const known = ["output", ...Object.keys(COMMON_FLAGS).map(flagName), ...names];
  const foreign = flags.given.find(({ name }) => !known.includes(name));
  if (foreign) throw new InputError(`--${foreign.name} does not apply to the report on a ${kind.title}`);
  // `analyze` and `check` take several of these, so a second one must not be dropped in silence.
  const repeated = ["time", "definition"].find((name) => flags.texts(name).length > 1);
  if (repeated) throw new InputError(`a report takes one --${repeated}`);
  return view(flags);
}

function statsOf(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map(statsOf);
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}

function writePage(output: string, html: string): void {
  if (statsOf(output)?.isFile() ?? true) {
    writeAtomically(output, html);
    return;
  }
  // A pipe or a device is written to, and not replaced.
  try {
    writeFileSync(output, html);
  } catch (error) {
    throw new InputError(`cannot write ${output}: ${describeFileError(error)}`);
  }
}

export function writeReport(file: string, flags: Flags): Promise<number> {
  return runOnFile(file, async (text) => {
    const output = flags.text("output") ?? "-";
    if (isSameFile(file, output)) throw new InputError("the report would replace the model; give -o another name");
    const kind = kindOfFile(file, text);
    const query = { view: viewFromFlags(kind, flags), constants: flags.assignments("const"), isStrict: true };
    const request = { kind: kind.id, name: basename(file), text, time: flags.text("time"), ...query };
    const { html, warnings, limit } = await makeReport(request, contextFromFlags(flags));
    clearProgress();
    printDiagnostics(warnings, file, text);
    if (output === "-") process.stdout.write(html);
    else writePage(output, html);
    if (limit) printError(`${file}: ${limit}`);
    return limit ? EXIT.limit : EXIT.answered;
  });
}
