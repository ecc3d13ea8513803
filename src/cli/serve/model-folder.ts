import { createHash } from "node:crypto";
import { accessSync, chmodSync, constants, lstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { FileContent, FolderListing, SaveOutcome, SaveRequest } from "../../core/folder-protocol.ts";
import { InputError } from "../../core/runtime/errors.ts";
import { checkFileSize, decodeText } from "../../core/text/decode.ts";
import { encodeText } from "../../core/text/encode.ts";
import { extensionOf, kindByName, kindOfFile, PROPERTY_EXTENSIONS, splitName } from "../../models/kinds.ts";
import { asInputError, readBytes, writeAtomically } from "../files.ts";
import { walk } from "./walk.ts";

const MAX_MODELS = 5000;
const MAX_ENTRIES = 50_000;
const byName = new Intl.Collator("en", { numeric: true });

/** Much else has these extensions, so such a file is a model only if its text says so. */
const SHARED_EXTENSIONS: Readonly<Record<string, RegExp>> = {
  ".json": /"toplevel"\s*:/,
  ".xml": /<opsa-mef/,
  ".txt": /^\s*toplevel\s+[^\n;]+;|^\s*endmodule\b/im,
};

function contentOf(bytes: Uint8Array): FileContent {
  return { ...decodeText(bytes), stamp: stampOf(bytes) };
}

function stampOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("base64url");
}

/** A symbolic link could lead out of the folder, so only a plain file will do. One that cannot be read stops nothing. */
function propertyFileOf(model: string): Pick<FileContent, "propertyFile"> {
  if (kindByName(model)?.id !== "fdctmc") return {};
  for (const extension of PROPERTY_EXTENSIONS) {
    const file = splitName(model)[0] + extension;
    try {
      if (lstatSync(file).isFile())
        return { propertyFile: { name: basename(file), text: decodeText(readBytes(file)).text } };
    } catch {}
  }
  return {};
}

function onDisk<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw asInputError(error);
  }
}

/** The models that the user named on the command line: one file, or those below a folder, each with its property file. Nothing else is reachable. */
export class ModelFolder {
  private readonly root: string;
  private readonly onlyFile?: string;
  /** Whether each file met so far is a model. One stays so while the user saves half-made text into it. */
  private readonly verdicts = new Map<string, boolean>();

  /** Throws an InputError if the path is neither a folder nor a model. */
  constructor(path: string) {
    const real = onDisk(() => realpathSync(path));
    const isFolder = statSync(real).isDirectory();
    this.root = isFolder ? real : dirname(real);
    if (isFolder) return;
    this.onlyFile = basename(real);
    this.verdicts.set(this.onlyFile, true);
    kindOfFile(this.onlyFile, this.read(this.onlyFile).text);
  }

  list(): FolderListing {
    if (this.onlyFile !== undefined) return { folder: this.root, paths: [this.onlyFile], isCut: false };
    const paths: string[] = [];
    let entries = 0;
    let isCut = false;
    for (const path of walk(this.root)) {
      isCut = ++entries > MAX_ENTRIES || paths.length === MAX_MODELS;
      if (isCut) break;
      if (path === undefined) continue;
      if (!this.verdicts.has(path)) this.verdicts.set(path, this.isModel(path));
      if (this.verdicts.get(path)) paths.push(path);
    }
    const isNested = (path: string): number => Number(path.includes("/"));
    return { folder: this.root, paths: paths.sort((a, b) => isNested(a) - isNested(b) || byName.compare(a, b)), isCut };
  }

  read(path: string): FileContent {
    const { file } = this.resolve(path);
    return { ...contentOf(readBytes(file)), ...propertyFileOf(file) };
  }

  /** Synchronous from the check of the stamp to the rename, so that two pages cannot both pass the check. */
  save(path: string, { text, stamp }: SaveRequest): SaveOutcome {
    const { file, stats } = this.resolve(path);
    const present = contentOf(readBytes(file));
    if (present.stamp !== stamp) return { conflict: present };
    if (present.text === text) return { stamp, isNowUtf8: false };
    const { bytes, isNowUtf8 } = encodeText(text, present.style);
    checkFileSize(bytes.length);
    // A rename would replace a read-only file too.
    onDisk(() => accessSync(file, constants.W_OK));
    const mode = stats.mode & 0o777;
    writeAtomically(file, bytes, mode);
    // The umask may have taken bits away. Some file systems have no modes, and refuse any change.
    if ((statSync(file).mode & 0o777) !== mode) onDisk(() => chmodSync(file, mode));
    return { stamp: stampOf(bytes), isNowUtf8 };
  }

  private isModel(path: string): boolean {
    const signature = SHARED_EXTENSIONS[extensionOf(path)];
    if (!signature) return kindByName(path) !== undefined;
    try {
      return signature.test(decodeText(readBytes(join(this.root, path))).text);
    } catch {
      return false;
    }
  }

  /** Only a path that was listed will do, and only while no part of it has become a symbolic link. */
  private resolve(path: string): { file: string; stats: Stats } {
    if (this.verdicts.size === 0) this.list();
    if (!this.verdicts.get(path)) throw new InputError("this is not one of the models that faultline was given");
    const file = join(this.root, path);
    const stats = onDisk(() => statSync(file));
    if (!stats.isFile() || realpathSync(file) !== file) throw new InputError("this is not a plain file");
    return { file, stats };
  }
}
