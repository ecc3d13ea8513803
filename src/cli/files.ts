import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { InputError, LimitError } from "../core/runtime/errors.ts";
import { checkFileSize, decodeText } from "../core/text/decode.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/** What the system refuses is bad input. Faultline's own errors, which have a `code` too, stay what they are. */
export function asInputError(error: unknown): unknown {
  const isOurs = error instanceof InputError || error instanceof LimitError;
  return !isOurs && (error as NodeJS.ErrnoException).code ? new InputError(describeFileError(error)) : error;
}

/** Reads in pieces, so that a pipe with no end is refused at the size limit too. */
export function readBytes(file: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size } = fstatSync(descriptor);
    checkFileSize(size);
    const pieces: Uint8Array[] = [];
    for (let total = 0; ; ) {
      const piece = Buffer.allocUnsafe(Math.max(size - total, 2 ** 16));
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      total += length;
      checkFileSize(total);
      pieces.push(Buffer.from(piece.subarray(0, length)));
    }
  } catch (error) {
    throw asInputError(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readModelText(file: string): string {
  const { text } = decodeText(readBytes(file));
  if (text.trim() === "") throw new InputError("the file is empty", { start: 0, end: 0 });
  return text;
}

/** Writes beside the file and renames, so that a crash leaves the old content whole. */
export function writeAtomically(file: string, content: string | Uint8Array, mode?: number): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, content, { flag: "wx", mode });
    renameSync(temporary, file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EEXIST" && code !== "ENOTDIR") rmSync(temporary, { force: true });
    throw new InputError(`cannot write ${file}: ${describeFileError(error)}`);
  }
}
