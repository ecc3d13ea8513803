import { decodeText, type Encoding, type FileStyle } from "./decode.ts";

function encode(text: string, encoding: Encoding): Uint8Array<ArrayBuffer> {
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

const PLAIN: FileStyle = { encoding: "utf-8", lineEnd: "\n", hasByteOrderMark: false };

/** A text as a file of this style. Where the encoding would not read back as the text, it is UTF-8 instead. */
export function encodeText(text: string, style = PLAIN): { bytes: Uint8Array<ArrayBuffer>; isNowUtf8: boolean } {
  const { encoding, lineEnd, hasByteOrderMark } = style;
  const raw = (hasByteOrderMark ? "\ufeff" : "") + text.replaceAll("\n", lineEnd);
  const bytes = encode(raw, encoding);
  if (encoding === "utf-8" || readsBackAs(bytes, text)) return { bytes, isNowUtf8: false };
  return { bytes: encode(raw, "utf-8"), isNowUtf8: true };
}
