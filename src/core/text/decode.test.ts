import { expect, test } from "vitest";
import { InputError, LimitError } from "../runtime/errors.ts";
import { decodeText, MAX_FILE_BYTES } from "./decode.ts";

const TEXT = "toplevel Kühlung;\n// 5 € “each”\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a BOM", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a BOM", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE without one", utf16(TEXT)],
  ["UTF-16BE without one", utf16(TEXT).swap16()],
  ["Windows-1252", Buffer.from("toplevel K\xfchlung;\n// 5 \x80 \x93each\x94\n", "latin1")],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("%s gives the clean text", (_name, bytes) => {
  expect(decodeText(bytes).text).toBe(TEXT);
});

test("a binary file and an oversized one are refused", () => {
  expect(() =>
    decodeText(Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0, 0, 0x0d, 1, 2, 3])),
  ).toThrow(InputError);
  expect(() => decodeText(new Uint8Array(MAX_FILE_BYTES + 1))).toThrow(LimitError);
});
