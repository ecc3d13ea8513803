import { type Context, createContext } from "../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../core/runtime/errors.ts";
import { plainly } from "../core/source/problem.ts";
import type { Block } from "./content.ts";

const RESULT_SECONDS = 60;
const DETAIL_SECONDS = 10;

export interface Attempt<Value> {
  /** After a limit, what the engine had found by then. */
  readonly value?: Value;
  readonly error?: InputError | LimitError;
}

function within<Value>(seconds: number, context: Context, work: (context: Context) => Value): Attempt<Value> {
  let early: unknown;
  const own = createContext({
    limits: { ...context.limits, seconds },
    watch: context.checkpoint,
    onProgress: context.progress,
    onPartial: (partial) => {
      early = partial;
    },
  });
  try {
    context.checkpoint();
    return { value: work(own) };
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof InputError) return { error };
    if (error instanceof LimitError) return { error, value: (error.partial ?? early) as Value | undefined };
    throw error;
  }
}

/** One of the main results. It may take all the time that the report was given. */
export function attemptResult<Value>(context: Context, work: (context: Context) => Value): Attempt<Value> {
  return within(Number.isFinite(context.limits.seconds) ? context.limits.seconds : RESULT_SECONDS, context, work);
}

/** A part that the report can do without. */
export function attemptDetail<Value>(context: Context, work: (context: Context) => Value): Attempt<Value> {
  return within(Math.min(context.limits.seconds, DETAIL_SECONDS), context, work);
}

export function gapFor(what: string, error: Error | undefined): Block[] {
  const cause = error && plainly(error);
  return cause === undefined ? [] : [{ gap: `${what}: ${cause}.` }];
}

/** The blocks of a detail, or in their place why there are none. */
export function detail(what: string, context: Context, work: (context: Context) => Block[]): Block[] {
  const { value = [], error } = attemptDetail(context, work);
  return error ? gapFor(`${what} left out`, error) : value;
}

export function limitOf(...attempts: Attempt<unknown>[]): string | undefined {
  return attempts.find(({ error }) => error instanceof LimitError)?.error?.message;
}
