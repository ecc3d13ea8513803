// What the local server and its page say to each other. A refusal is an error status with a plain message.

import type { FileStyle } from "./text/decode.ts";

/** `GET api/folder`. */
export interface FolderListing {
  /** The absolute path. */
  readonly folder: string;
  /** Relative to the folder, with `/` between the parts. */
  readonly paths: readonly string[];
  /** The folder holds more than is listed. */
  readonly isCut: boolean;
}

/** `GET api/file?path=PATH`. */
export interface FileContent {
  readonly text: string;
  /** A hash of the file's bytes. */
  readonly stamp: string;
  readonly style: FileStyle;
  /** Of a Markov model: the property file of the same name beside it. */
  readonly propertyFile?: { readonly name: string; readonly text: string };
}

/** `PUT api/file?path=PATH`: the new text, and the stamp of the content that it may replace. */
export type SaveRequest = Pick<FileContent, "text" | "stamp">;

export type SaveOutcome = { readonly stamp: string; readonly isNowUtf8: boolean } | { readonly conflict: FileContent };
