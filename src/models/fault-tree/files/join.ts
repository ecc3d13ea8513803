import { formatCount } from "../../../core/format.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { checkFileSize } from "../../../core/text/decode.ts";
import { parseXml } from "../formats/open-psa/parse-xml.ts";
import { ROOT_TAGS } from "../formats/open-psa/read.ts";
import { attributeOf, tagRange, type XmlElement } from "../formats/open-psa/xml.ts";
import { inFile, type JoinedModel, type ModelFile, type Piece } from "./joined.ts";

/** Where the files that includes name come from. Nothing outside the given files' folders is ever asked for. */
export interface FileSupply {
  /** Undefined if there is no such file. It gets what `resolve` gave. */
  read(path: string): string | undefined;
  /** The one true path of a file or a folder, past any symbolic links. It must open nothing. */
  resolve?(path: string): string;
}

const MAX_INCLUDES = 10_000;
const CHILDREN = "xpointer(/opsa-mef/*)";
const INCLUDE = /^(.*:)?include$/;

export function supplyOf(files: readonly ModelFile[]): FileSupply {
  const texts = new Map(files.map(({ name, text }) => [normalized(name), text]));
  return { read: (path) => texts.get(path) };
}

function normalized(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (/^[\\/]/.test(path) ? "/" : "") + parts.join("/");
}

function folderOf(path: string): string {
  return normalized(`${path}/..`);
}

function isWithin(path: string, folder: string): boolean {
  const prefix = folder === "" || folder.endsWith("/") ? folder : `${folder}/`;
  return path.startsWith(prefix) && !/^(\.\.(\/|$)|\/)/.test(path.slice(prefix.length));
}

function decoded(href: string): string {
  try {
    return decodeURIComponent(href);
  } catch {
    return href;
  }
}

/** One text for some Open-PSA files and all that they include. A mistake is an InputError that names its file. */
export function joinFiles(given: readonly ModelFile[], supply = supplyOf(given)): JoinedModel {
  if (given.length === 0) throw new InputError("no file was given");
  const pieces = new Joiner(given, supply).join();
  let at = 0;
  const placed = pieces.map((piece) => {
    at += piece.end - piece.start;
    return { ...piece, at: at - (piece.end - piece.start) };
  });
  return { text: pieces.map(({ file, start, end }) => file.text.slice(start, end)).join(""), pieces: placed };
}

interface Parsed extends ModelFile {
  readonly path: string;
  readonly root: XmlElement;
}

class Joiner {
  private readonly supply: FileSupply;
  private readonly folders: readonly string[];
  private readonly given: readonly Parsed[];
  private readonly known = new Map<string, Parsed>();
  private readonly included = new Set<string>();
  private includes = 0;
  private size = 0;

  constructor(given: readonly ModelFile[], supply: FileSupply) {
    this.supply = supply;
    this.folders = given.map(({ name }) => this.resolve(folderOf(name)));
    this.given = given.map((file) => this.parse(file, this.resolve(file.name)));
  }

  join(): Piece[] {
    // A file that is both given and included counts only where it is included.
    for (const file of this.given) this.expand(file, file.root, []);
    const own = this.given.filter(({ path }) => !this.included.has(path));
    for (const file of own)
      if (!ROOT_TAGS.includes(file.root.tag))
        refuse(file, tagRange(file.root), `an Open-PSA file holds <opsa-mef>, but this one holds <${file.root.tag}>`);
    [this.includes, this.size] = [0, 0];
    const first = own.find(({ root }) => root.closeStart >= 0) ?? own[0];
    const { closeStart } = first.root;
    if (closeStart < 0) return this.expand(first, { start: 0, end: first.text.length }, []);
    return [
      ...this.expand(first, { start: 0, end: closeStart }, []),
      ...own.flatMap((file) => (file === first ? [] : this.childrenOf(file, []))),
      ...this.expand(first, { start: closeStart, end: first.text.length }, []),
    ];
  }

  private resolve(path: string): string {
    return normalized(this.supply.resolve?.(normalized(path)) ?? path);
  }

  private parse(file: ModelFile, path: string): Parsed {
    const start = { start: 0, end: 0 };
    if (!/^\s*</.test(file.text)) refuse(file, start, "only Open-PSA files can be read as one model, and this is none");
    const { root, error } = parseXml(file.text);
    if (error) throw new InputError([inFile(error, file)]);
    const parsed = { ...file, path, root: root as XmlElement };
    this.known.set(path, parsed);
    return parsed;
  }

  /** The model's label and attributes are those of its first file. */
  private childrenOf(file: Parsed, open: readonly string[]): Piece[] {
    const { children, closeStart, start } = file.root;
    if (children.length === 0) return [];
    const header = children.findIndex(({ tag }) => tag !== "label" && tag !== "attributes");
    if (header < 0) return [];
    const before = header > 0 ? children[header - 1].end : file.text.lastIndexOf(">", children[0].start) + 1;
    return this.expand(file, { start: Math.max(start, before), end: closeStart }, open);
  }

  /** A range of a file, with what its includes stand for. */
  private expand(file: Parsed, range: Range, open: readonly string[]): Piece[] {
    const pieces: Piece[] = [];
    const plain = { name: file.name, text: file.text };
    let { start } = range;
    const keepUpTo = (end: number): void => {
      this.size += end - start;
      checkFileSize(this.size);
      if (end > start) pieces.push({ file: plain, start, end });
    };
    const visit = (element: XmlElement): void => {
      if (element.end <= range.start || element.start >= range.end) return;
      if (!INCLUDE.test(element.tag)) {
        for (const child of element.children) visit(child);
        return;
      }
      keepUpTo(element.start);
      for (const piece of this.include(file, element, [...open, file.path])) pieces.push(piece);
      start = element.end;
    };
    visit(file.root);
    keepUpTo(range.end);
    return pieces;
  }

  private include(from: Parsed, element: XmlElement, open: readonly string[]): Piece[] {
    const fail = (cause: string): never => refuse(from, tagRange(element), cause);
    const [href, pointer, parse = "xml"] = ["href", "xpointer", "parse"].map((key) => attributeOf(element, key)?.value);
    if (!href) return fail(`<${element.tag}> needs the attribute "href"`);
    const written = decoded(href);
    const name = normalized(/^[\\/]/.test(written) ? written : `${folderOf(from.name) || "."}/${written}`);
    const path = /^([a-z][a-z\d+.-]*:|[\\/]{2})|\0/i.test(written) ? undefined : this.resolve(name);
    if (path === undefined || !this.folders.some((folder) => isWithin(path, folder)))
      return fail(`the include "${href}" lies outside the folders of the files given, so it is not opened`);
    if (parse !== "xml") fail(`the include "${href}" has parse="${parse}", which is not supported`);
    if (pointer !== undefined && pointer.replace(/\s/g, "") !== CHILDREN)
      fail(`the include "${href}" has the xpointer "${pointer}"; only "${CHILDREN}" is supported`);
    if (open.includes(path)) fail(`the include "${href}" leads back to a file that includes it: a cycle`);
    if (++this.includes > MAX_INCLUDES)
      throw new LimitError("size", `size limit: a model may have ${formatCount(MAX_INCLUDES)} includes`);
    this.included.add(path);
    const file = this.known.get(path) ?? this.parse({ name, text: this.read(path, href, fail) }, path);
    if (pointer === undefined) return this.expand(file, file.root, open);
    if (file.root.tag !== "opsa-mef")
      fail(`the include "${href}" asks for the children of <opsa-mef>, and that file has none`);
    return this.childrenOf(file, open);
  }

  private read(path: string, href: string, fail: (cause: string) => never): string {
    let text: string | undefined;
    try {
      text = this.supply.read(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(`the included file "${href}" cannot be read: ${error.message}`);
    }
    return text ?? fail(`the included file "${href}" is missing`);
  }
}

function refuse(file: ModelFile, range: Range, message: string): never {
  throw new InputError([inFile({ severity: "error", message, range }, file)]);
}
