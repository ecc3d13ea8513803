import { getHeapStatistics } from "node:v8";
import { type Context, createContext, MEBIBYTE } from "../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../core/runtime/errors.ts";
import type { Diagnostic } from "../core/source/diagnostic.ts";
import { mayInclude } from "../core/text/includes.ts";
import { readModelText } from "./files.ts";
import type { Flags } from "./flags.ts";
import { clearProgress, printDiagnostics, printError, showProgress } from "./terminal.ts";

export const EXIT = { answered: 0, notMet: 1, badInput: 2, limit: 3, bug: 70 } as const;

// V8 ends the process when its heap is full, so stop while there is room to say why.
const HEAP_SHARE = 0.8;
const YOUNG_GENERATION_BYTES = 48 * MEBIBYTE;

function watchHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < (limit - YOUNG_GENERATION_BYTES) * HEAP_SHARE + YOUNG_GENERATION_BYTES / 3) return;
  const cure = "try a smaller model, or raise it with NODE_OPTIONS=--max-old-space-size=MIB";
  throw new LimitError("memory", `memory limit: Node's heap of ${Math.round(limit / MEBIBYTE)} MiB is full; ${cure}`);
}

export function contextFromFlags(flags: Flags): Context {
  const mebibytes = flags.positive("max-memory");
  // A container's cap kills without warning. Tables double as they grow, so only a part of it is ours to use.
  const cap = process.constrainedMemory() || Number.POSITIVE_INFINITY;
  const underCap = cap < 8192 * MEBIBYTE ? cap * 0.4 : undefined;
  return createContext({
    limits: {
      seconds: flags.positive("timeout"),
      memoryBytes: mebibytes === undefined ? underCap : mebibytes * MEBIBYTE,
      states: flags.positive("max-states"),
    },
    watch: watchHeap,
    onProgress: showProgress,
  });
}

/** Says what went wrong and gives the exit status. Anything but bad input or a limit is a bug, and is thrown on. */
export function reportFailure(thrown: unknown, file: string, text = ""): number {
  clearProgress();
  const error = translateRuntimeLimit(thrown);
  if (error instanceof InputError) {
    printDiagnostics(error.diagnostics, file, text);
    return EXIT.badInput;
  }
  if (!(error instanceof LimitError)) throw error;
  printError(`${file}: ${error.message}`);
  return EXIT.limit;
}

/** Gives the diagnostics of a text that was joined from several files their own files. */
export type Placer = (diagnostics: readonly Diagnostic[]) => Diagnostic[];

/**
 * The frame of every command that works on one model: it reads the file, with what it includes and any `others`, and
 * turns failures into exit statuses.
 */
export async function runOnFile(
  file: string,
  work: (text: string, place: Placer) => number | Promise<number>,
  others: readonly string[] = [],
): Promise<number> {
  let model: { text: string; place: Placer } = { text: "", place: (diagnostics) => [...diagnostics] };
  let reading = file;
  try {
    const files = [file, ...others].map((name) => {
      reading = name;
      return { name, text: readModelText(name) };
    });
    [reading, model.text] = [file, files[0].text];
    if (others.length > 0 || mayInclude(model.text)) model = (await import("./join-files.ts")).joinOnDisk(files);
    return await work(model.text, model.place);
  } catch (error) {
    const placed = error instanceof InputError ? new InputError(model.place(error.diagnostics)) : error;
    return reportFailure(placed, reading, model.text);
  }
}
