import { decodeText, type Encoding } from "./decode.ts";

const BYTE_ORDER_MARKS = ["239,187,191", "255,254", "254,255"];

function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding === "windows-1252") {
    const upperHalf = decodeText(Uint8Array.from({ length: 128 }, (_, i) => 128 + i)).text;
    return new Uint8Array(text.length).map((_, i) => {
      const code = text.charCodeAt(i);
      return code < 128 ? code : 128 + upperHalf.indexOf(text[i]);
    });
  }
  const bytes = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) bytes.setUint16(2 * i, text.charCodeAt(i), encoding === "utf-16le");
  return new Uint8Array(bytes.buffer);
}

function readsBackAs(bytes: Uint8Array, text: string): boolean {
  try {
    return decodeText(bytes).text === text;
  } catch {
    return false;
  }
}

/**
 * A new text for a file, in the file's encoding, with its line ends and byte-order mark. Where that encoding would
 * not read back as the text, it is UTF-8 instead.
 */
export function encodeLike(original: Uint8Array, text: string): { bytes: Uint8Array; isNowUtf8: boolean } {
  const { encoding, lineEnd } = decodeText(original);
  const hasMark = BYTE_ORDER_MARKS.some((mark) => `${original.subarray(0, 3).join()},`.startsWith(`${mark},`));
  const raw = (hasMark ? "\ufeff" : "") + text.replaceAll("\n", lineEnd);
  const bytes = encode(raw, encoding);
  if (encoding === "utf-8" || readsBackAs(bytes, text)) return { bytes, isNowUtf8: false };
  return { bytes: encode(raw, "utf-8"), isNowUtf8: true };
}
