import type * as z from "zod/mini";

/** What is kept with a document beside its text, as JSON: the query, the selection, the step of a trace. */
export type StoredView = Readonly<Record<string, unknown>>;

export interface ViewEntry<Value> {
  readonly schema: z.ZodMiniType<Value>;
  /** Until the user chooses, and in place of what does not fit the schema, as from a damaged link. */
  readonly fallback: Value;
}

/** The view state of a model kind. Workspaces and links hold it, so its keys and schemas are a stored format. */
export type ViewDeclaration<State> = { readonly [Key in keyof State]: ViewEntry<State[Key]> };

export type StateOf<Declaration> = Declaration extends ViewDeclaration<infer State> ? State : never;

export function viewEntry<Value>(schema: z.ZodMiniType<Value>, fallback: NoInfer<Value>): ViewEntry<Value> {
  return { schema, fallback };
}

export function readEntry<Value>({ schema, fallback }: ViewEntry<Value>, stored: unknown): Value {
  const parsed = stored === undefined ? undefined : schema.safeParse(stored);
  return parsed?.success ? parsed.data : fallback;
}

export function readView<State>(declaration: ViewDeclaration<State>, stored: StoredView): State {
  const entries = Object.entries<ViewEntry<unknown>>(declaration);
  return Object.fromEntries(entries.map(([key, entry]) => [key, readEntry(entry, stored[key])])) as State;
}
