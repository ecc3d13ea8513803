import { checkFileSize, decodeText } from "../../../../core/text/decode.ts";

/** Asks for a file, which is only read: it does not become a model of the workspace. */
export function chooseFile(accept: string, onChoose: (file: File) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  input.addEventListener("change", () => input.files?.[0] && onChoose(input.files[0]));
  input.click();
}

export async function textOf(file: File): Promise<string> {
  checkFileSize(file.size);
  return decodeText(new Uint8Array(await file.arrayBuffer())).text;
}
