import { CancelledError, type LimitError, limitReached } from "./errors.ts";

export interface Progress {
  /** What the engine is doing, for people: "Exploring states". */
  readonly phase: string;
  readonly done?: number;
  readonly total?: number;
}

export interface Limits {
  readonly seconds: number;
  readonly memoryBytes: number;
  /** Left out, each engine applies its own default. */
  readonly states?: number;
}

/** What an engine gets from its host. Engines are synchronous, and stop by letting `checkpoint` throw. */
export interface Context {
  readonly limits: Limits;
  /** Throws on cancellation and past a limit. It reads the clock, so call it every few thousand steps. */
  checkpoint(): void;
  /** A checkpoint that also tells the user how far the work is. The host hears it at most every 20 ms. */
  progress(progress: Progress): void;
  /** Hands over an early answer, such as bounds that will narrow. It must be plain data. */
  partial(value: unknown): void;
  /** Throws if a structure of this size would pass the memory limit. Call it before growing a table. */
  ensureMemory(bytes: number, what: string): void;
}

export interface ContextOptions {
  readonly limits?: Partial<Limits>;
  readonly isCancelled?: () => boolean;
  /** The host's own checks, run as often as `isCancelled`. It stops the work by throwing. */
  readonly watch?: () => void;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPartial?: (value: unknown) => void;
}

export const MEBIBYTE = 2 ** 20;
const DEFAULT_MEMORY_BYTES = 4096 * MEBIBYTE;
const POLL_MILLISECONDS = 20;

function memoryLimitError(what: string, memoryBytes: number): LimitError {
  const size = `${Math.round(memoryBytes / MEBIBYTE)} MiB`;
  const advice = { flags: "try a smaller model or --max-memory", plain: "try a smaller model" };
  return limitReached("memory", `memory limit: ${what} needs more than ${size}`, advice, {
    kind: "raise-limit",
    limit: "memory",
    reached: memoryBytes,
  });
}

export function createContext(options: ContextOptions = {}): Context {
  const limits: Limits = {
    seconds: options.limits?.seconds ?? Number.POSITIVE_INFINITY,
    memoryBytes: options.limits?.memoryBytes ?? DEFAULT_MEMORY_BYTES,
    states: options.limits?.states,
  };
  const start = performance.now();
  const deadline = start + limits.seconds * 1000;
  let nextPoll = start + POLL_MILLISECONDS;
  let unreported: Progress | undefined;

  function checkpoint(): void {
    const now = performance.now();
    if (now > deadline) {
      const cause = `time limit: no answer in ${limits.seconds} s`;
      throw limitReached(
        "time",
        cause,
        { flags: "try a larger --timeout" },
        { kind: "raise-limit", limit: "time", reached: limits.seconds },
      );
    }
    if (now < nextPoll) return;
    if (options.isCancelled?.()) throw new CancelledError();
    options.watch?.();
    if (unreported) options.onProgress?.(unreported);
    unreported = undefined;
    nextPoll = performance.now() + POLL_MILLISECONDS;
  }

  return {
    limits,
    checkpoint,
    progress(progress: Progress): void {
      unreported = progress;
      checkpoint();
    },
    partial: (value: unknown): void => options.onPartial?.(value),
    ensureMemory(bytes: number, what: string): void {
      if (bytes > limits.memoryBytes) throw memoryLimitError(what, limits.memoryBytes);
    },
  };
}

/** A checkpoint for loops of tiny steps: it reads the clock at one call in a thousand. An editor has no context. */
export function sparseCheckpoint(context?: Context): () => void {
  let calls = 0;
  return (): void => {
    if (++calls % 1024 === 0) context?.checkpoint();
  };
}
