import { expect, test } from "vitest";
import { decodeText } from "./decode.ts";
import { encodeText } from "./encode.ts";

const encodeLike = (original, text) => encodeText(text, decodeText(original).style);

const FILES = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16LE": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with no mark": (text: string) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252 with CR": (text: string) => Buffer.from(text.replace("€", "\x80").replaceAll("\n", "\r"), "latin1"),
};

test.each(Object.entries(FILES))("%s stays so", (_name, file) => {
  const { bytes, isNowUtf8 } = encodeLike(file("café\nold\n"), "Müller\ncosts 5 €\n");
  expect([Buffer.from(bytes), isNowUtf8]).toEqual([file("Müller\ncosts 5 €\n"), false]);
});

test.each(["rate λ", "Ã© would read back as one letter"])("Windows-1252 gives way to UTF-8 for %s", (text) => {
  const { bytes, isNowUtf8 } = encodeLike(Buffer.from("café", "latin1"), text);
  expect([Buffer.from(bytes).toString(), isNowUtf8]).toEqual([text, true]);
});
