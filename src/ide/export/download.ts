import type { Picture } from "../../core/drawing/shapes.ts";
import { toSvg } from "../../core/drawing/svg.ts";
import { type Cell, toCsv } from "../../core/text/escape.ts";
import type { Command } from "../services/commands.ts";
import { notify } from "../services/messages.ts";

// Browsers refuse larger canvases.
const MAX_SIDE = 16_000;
const MAX_PIXELS = 64e6;

export function download(fileName: string, content: BlobPart, type = "text/plain"): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function downloadCsv(title: string, rows: readonly (readonly Cell[])[]): void {
  download(`${title}.csv`, toCsv(rows), "text/csv");
}

async function downloadPng(title: string, picture: Picture): Promise<void> {
  const { width, height } = picture.frame;
  const scale = Math.min(2, MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(toSvg(picture, title))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(`${title}.png`, await canvas.convertToBlob(), "image/png");
}

/** Saves in the light theme, as pictures mostly go on paper. `noun` is "diagram" or "chart". */
export function pictureCommands(noun: string, title: string, picture: () => Picture): Command[] {
  const refuse = (): void => notify("The picture is too large for a PNG; save it as SVG", { tone: "warning" });
  return [
    {
      id: `save-${noun}-svg`,
      title: `Save ${noun} as SVG`,
      run: () => download(`${title}.svg`, toSvg(picture(), title), "image/svg+xml"),
    },
    {
      id: `save-${noun}-png`,
      title: `Save ${noun} as PNG`,
      run: () => void downloadPng(title, picture()).catch(refuse),
    },
  ];
}
