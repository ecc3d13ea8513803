import { InputError, LimitError } from "../runtime/errors.ts";

export const MAX_FILE_BYTES = 32 * 2 ** 20;

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** How a file held its text, so that it can be written back the same way. */
export interface FileStyle {
  readonly encoding: Encoding;
  readonly lineEnd: "\n" | "\r\n" | "\r";
  readonly hasByteOrderMark: boolean;
}

export interface DecodedText {
  /** With no byte-order mark, and with LF for every line end. */
  readonly text: string;
  readonly style: FileStyle;
}

const BYTE_ORDER_MARKS = [
  [0xef, 0xbb, 0xbf],
  [0xff, 0xfe],
  [0xfe, 0xff],
];

// Bytes 0x80 to 0x9f. Some releases of Node decode "windows-1252" as Latin-1, so TextDecoder will not do.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new LimitError("size", `size limit: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB; split the model`);
}

/** The one place where bytes become text. */
export function decodeText(bytes: Uint8Array): DecodedText {
  checkFileSize(bytes.length);
  const { raw, encoding } = decodeBytes(bytes);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what marks a file as binary
  if (/[\x00-\x08\x0e-\x19\x1c-\x1f]/.test(raw)) {
    throw new InputError("this is a binary file, not a model; save the model as plain text (UTF-8)");
  }
  const lineEnd = (/\r\n?|\n/.exec(raw)?.[0] ?? "\n") as FileStyle["lineEnd"];
  const hasByteOrderMark = BYTE_ORDER_MARKS.some((mark) => mark.every((byte, index) => bytes[index] === byte));
  return { text: normalizeText(raw), style: { encoding, lineEnd, hasByteOrderMark } };
}

export function sourceText(source: string | Uint8Array): string {
  if (typeof source !== "string") return decodeText(source).text;
  checkFileSize(source.length);
  return normalizeText(source);
}

function normalizeText(raw: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS editors end a file with Ctrl-Z
  return raw.replace(/^\ufeff+|\x1a$/g, "").replace(/\r+\n|\r/g, "\n");
}

function decodeBytes(bytes: Uint8Array): { raw: string; encoding: Encoding } {
  const wide = utf16Order(bytes);
  const encoding = wide ?? "utf-8";
  try {
    return { raw: new TextDecoder(encoding, { fatal: true }).decode(bytes), encoding };
  } catch {
    if (wide || (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)) {
      throw new InputError(`this is a binary file, or its ${encoding.toUpperCase()} text is damaged`);
    }
  }
  const latin1 = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  return { raw: latin1.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]), encoding: "windows-1252" };
}

/** By the byte-order mark or, without one, by the zero in every other byte of mostly ASCII text. */
function utf16Order(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) * 4 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
