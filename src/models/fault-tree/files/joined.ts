import { InputError } from "../../../core/runtime/errors.ts";
import { type Diagnostic, locate } from "../../../core/source/diagnostic.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";

export interface ModelFile {
  /** A path, with `/` between its parts. */
  readonly name: string;
  readonly text: string;
}

/** A part of a file. */
export interface Piece extends Range {
  readonly file: ModelFile;
}

/** One text that says what several files do, so that all else can take it for the model. Plain data. */
export interface JoinedModel {
  readonly text: string;
  /** In the order of `text`, each with the offset at which it stands there. */
  readonly pieces: readonly (Piece & { readonly at: number })[];
}

/** Where a range of the joined text starts. A range that runs on into another piece is cut short. */
export function placeInFile({ pieces }: JoinedModel, { start, end }: Range): Piece {
  const piece = pieces.findLast(({ at }) => at <= start) ?? pieces[0];
  const inFile = (offset: number): number => Math.min(piece.end, piece.start + offset - piece.at);
  return { file: piece.file, start: inFile(start), end: inFile(end) };
}

export function inFile(diagnostic: Diagnostic, { name, text }: ModelFile): Diagnostic {
  return { ...locate([diagnostic], text)[0], file: name };
}

/** Diagnostics of the joined text, each with its file and its place there. */
export function inFiles(diagnostics: readonly Diagnostic[], model: JoinedModel): Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    const { range, origin, fix, ...rest } = diagnostic;
    if (!range || origin || diagnostic.file !== undefined) return diagnostic;
    const { file, start, end } = placeInFile(model, range);
    return inFile({ ...rest, range: { start, end } }, file);
  });
}

/** Edits of the joined text, by the name of the file that each belongs in. */
export function editsByFile(edits: readonly TextEdit[], model: JoinedModel): Map<string, TextEdit[]> {
  const byFile = new Map<string, TextEdit[]>();
  for (const { range, text } of edits) {
    const { file, start, end } = placeInFile(model, range);
    if (end - start < range.end - range.start)
      throw new InputError(`this edit reaches from "${file.name}" into another file; make it in the text of each`);
    byFile.set(file.name, [...(byFile.get(file.name) ?? []), { range: { start, end }, text }]);
  }
  return byFile;
}
