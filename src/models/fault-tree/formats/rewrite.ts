import { InputError, throwIfErrors } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { Point } from "../../../core/text/layout-comment.ts";
import type { TreeDraft } from "../model/tree.ts";
import type { RewriteOptions } from "./format.ts";
import type { TreeDocument } from "./read.ts";
import { FORMATS } from "./registry.ts";
import { newNames } from "./renaming.ts";

/**
 * The least edits that make a document say `wanted`, in its own format. Elements that stay keep their order.
 * It is an InputError if the text has syntax errors, or if the format cannot hold something.
 */
export function rewriteTree(source: TreeDocument, wanted: TreeDraft, options: RewriteOptions = {}): TextEdit[] {
  if (source.hasSyntaxErrors) throw new InputError("the text has a syntax error; mend that first");
  const names = new Set<string>();
  const repeated = wanted.elements.find(({ name }) => names.size === names.add(name).size);
  if (repeated) throw new InputError(`there is already an element called "${repeated.name}"`);
  const format = FORMATS[source.format];
  throwIfErrors(format.obstacles(wanted).map((obstacle) => ({ ...obstacle, code: "wrong-format" })));

  const { renamed = new Map(), copied = new Map(), effects = { notes: [], renamed: new Map() } } = options;
  const { renamedSubsystems = new Map(), renamedWithin = new Map() } = options;
  const newName = options.positions ? (name: string): string => name : newNames(renamed);
  const positions = new Map<string, Point>();
  for (const [old, point] of options.positions ?? source.positions) {
    const name = newName(old);
    // Copies have positions too.
    if (name !== undefined && (names.has(name) || wanted.subsystems)) positions.set(name, point);
  }
  return format.rewrite(source.text, wanted, { renamed, renamedSubsystems, renamedWithin, positions, copied, effects });
}
