import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Diagnostic } from "../core/source/diagnostic.ts";
import { type FileSupply, inFiles, joinFiles, type ModelFile } from "../models/fault-tree/files/index.ts";
import { readModelText } from "./files.ts";

/** Of a path that leads nowhere, as much as there is. */
function truePath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(truePath(dirname(path)), basename(path));
  }
}

const DISK: FileSupply = {
  resolve: (path) => truePath(resolve(path)),
  // A pipe or a device could keep the reader waiting for ever.
  read: (path) => (existsSync(path) && statSync(path).isFile() ? readModelText(path) : undefined),
};

export function joinOnDisk(files: readonly ModelFile[]): {
  text: string;
  place(diagnostics: readonly Diagnostic[]): Diagnostic[];
} {
  const model = joinFiles(files, DISK);
  return { text: model.text, place: (diagnostics) => inFiles(diagnostics, model) };
}
