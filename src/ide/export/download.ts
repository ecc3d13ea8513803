import { withCaption } from "../../core/drawing/caption.ts";
import type { Picture } from "../../core/drawing/shapes.ts";
import { toSvg } from "../../core/drawing/svg.ts";
import { type Cell, toCsv } from "../../core/text/escape.ts";
import { useOpenDocument } from "../document/open-document.ts";
import type { Command } from "../services/commands.ts";
import { notify } from "../services/messages.ts";

// Browsers refuse larger canvases.
const MAX_SIDE = 16_000;
const MAX_PIXELS = 64e6;
const MAX_STEM_LENGTH = 120;
const SIGNS: Readonly<Record<string, string>> = { "<": "below", "<=": "at most", ">": "above", ">=": "at least" };

export function download(fileName: string, content: BlobPart, type = "text/plain"): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

function modelTitle(): string {
  return useOpenDocument.getState().model?.name.replace(/\.\w+$/, "") ?? "Faultline";
}

function captionOf(subject: string): string {
  return `${modelTitle()}: ${subject}`;
}

/** The model and the subject, without the signs that file systems refuse. */
function fileStem(subject: string): string {
  return `${modelTitle()} - ${subject}`
    .replace(/[<>]=?/g, (sign) => SIGNS[sign])
    .replace(/[\s\\/:*?"|]+/g, " ")
    .slice(0, MAX_STEM_LENGTH)
    .trim();
}

/** Last rows name the model and the subject, and give the `omission`. There they do not shift the columns' titles. */
export function downloadCsv(subject: string, rows: readonly (readonly Cell[])[], omission?: string): void {
  const notes = [[captionOf(subject)], ...(omission ? [[omission]] : [])];
  download(`${fileStem(subject)}.csv`, toCsv([...rows, [], ...notes]), "text/csv");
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

/**
 * Saves in the light theme, as pictures mostly go on paper. `noun` is "diagram" or "chart". The model and `subject`,
 * which should say the measure and the time, name the file and stand under the picture.
 */
export function pictureCommands(noun: string, subject: string, picture: () => Picture): Command[] {
  const refuse = (): void => notify("The picture is too large for a PNG; save it as SVG", { tone: "warning" });
  const captioned = (): Picture => withCaption(picture(), captionOf(subject));
  const saveSvg = (): void =>
    download(`${fileStem(subject)}.svg`, toSvg(captioned(), captionOf(subject)), "image/svg+xml");
  const savePng = (): void => void downloadPng(fileStem(subject), captioned()).catch(refuse);
  return [
    { id: `save-${noun}-svg`, title: `Save ${noun} as SVG`, run: saveSvg },
    { id: `save-${noun}-png`, title: `Save ${noun} as PNG`, run: savePng },
  ];
}
