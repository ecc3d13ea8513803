import type * as z from "zod/mini";
import { InputError, LimitError } from "../../core/runtime/errors.ts";

/**
 * One kind of link. Its part of the URL's fragment is `KEY=VERSION.LENGTH.DATA`, where DATA is JSON, compressed with
 * zlib and written in base64url. LENGTH tells a cut-off link, and zlib's checksum a damaged one.
 */
export interface LinkFormat<Value> {
  readonly key: string;
  /** Links of a higher version are refused. The schema must go on accepting those of each lower one. */
  readonly version: number;
  readonly schema: z.ZodMiniType<Value>;
}

// Chromium drops a URL of more than 2 MiB.
const MAX_LINK_CHARACTERS = 1_000_000;
const MAX_INFLATED_BYTES = 8 * 2 ** 20;
const MAX_NESTING = 64;
// A slice inflates at most a thousandfold, and all at once.
const SLICE_BYTES = 1024;

const CUT_OFF = "this link is cut off; ask for the whole link, or for the file";
const DAMAGED = "this link is damaged; ask for it again, or for the file";

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(data: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}

/** The part of a fragment, without `#`, that holds the value. Throws a LimitError if no link can. */
export async function encodeLink<Value>({ key, version }: LinkFormat<Value>, value: Value): Promise<string> {
  const json = new Blob([JSON.stringify(value)]);
  if (json.size <= MAX_INFLATED_BYTES) {
    const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
    const data = toBase64Url(new Uint8Array(packed));
    if (data.length <= MAX_LINK_CHARACTERS) return `${key}=${version}.${data.length}.${data}`;
  }
  throw new LimitError("size", "this is too large for a link; send the file instead");
}

async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const { readable, writable } = new DecompressionStream("deflate");
  const feed = async (writer: WritableStreamDefaultWriter<BufferSource>): Promise<void> => {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) await writer.write(bytes.subarray(at, at + SLICE_BYTES));
    await writer.close();
  };
  // The reader meets the same error.
  feed(writable.getWriter()).catch(() => {});
  const reader = readable.getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0; size <= MAX_INFLATED_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(pieces).text();
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new LimitError("size", `this link unpacks to more than ${MAX_INFLATED_BYTES / 2 ** 20} MiB, so it stays shut`);
}

/** Storage and workers copy values by recursion, which a deep one would overflow. */
function isShallow(value: unknown, room = MAX_NESTING): boolean {
  if (typeof value !== "object" || value === null) return true;
  return room > 0 && Object.values(value).every((entry) => isShallow(entry, room - 1));
}

function dataOf(payload: string, newestVersion: number): string {
  const header = /^(\d+)\.(\d+)\./.exec(payload);
  if (Number.parseInt(payload, 10) > newestVersion) {
    throw new InputError("this link was made by a newer Faultline; update this one, and open the link again");
  }
  if (!header) throw new InputError(/^[\d.]*$/.test(payload) ? CUT_OFF : DAMAGED);
  const length = Number(header[2]);
  if (length > MAX_LINK_CHARACTERS) throw new InputError(DAMAGED);
  // Mail programs break long lines, and a sentence's full stop may stick to the end.
  const data = payload.slice(header[0].length).replace(/\s/g, "").slice(0, length);
  if (data.length < length || /(…|\.\.\.)/.test(data)) throw new InputError(CUT_OFF);
  return data;
}

/** The value in a fragment, or undefined if it lacks the format's key. Throws an InputError or a LimitError. */
export async function decodeLink<Value>(format: LinkFormat<Value>, fragment: string): Promise<Value | undefined> {
  const payload = new URLSearchParams(fragment.replace(/^#/, "")).get(format.key);
  if (payload === null) return undefined;
  const data = dataOf(payload, format.version);
  try {
    const value: unknown = JSON.parse(await inflate(fromBase64Url(data)));
    if (isShallow(value)) return format.schema.parse(value);
  } catch (error) {
    if (error instanceof LimitError) throw error;
  }
  throw new InputError(DAMAGED);
}
