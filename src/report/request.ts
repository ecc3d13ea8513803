import type { KindId } from "../models/kinds.ts";

export interface ReportRequest {
  readonly kind: KindId;
  readonly name: string;
  readonly text: string;
  /** The query as the IDE keeps it with a document. The command line puts its flags under the same keys. */
  readonly view: Readonly<Record<string, unknown>>;
  /** Only from the command line: the values of `--const`. */
  readonly constants?: Readonly<Record<string, string>>;
  /** Only from the command line: a fault tree's `--time`, which may have a unit. */
  readonly time?: string;
  /** Whether a name in the query that the model lacks is an error. In the IDE it is left from an earlier text. */
  readonly isStrict?: boolean;
}
