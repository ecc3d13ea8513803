import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;

/** Code that the build tools add by themselves, which the graph of modules does not show. */
const ADDED_BY_TOOLS = ["workbox-core", "workbox-precaching", "workbox-routing", "workbox-strategies", "rolldown"];

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

/**
 * Writes `licences.txt`, with the notices of every package in the site. The editor's worker is bundled apart, and
 * needs a `collector` of its own.
 */
export function licenceNotices(): { collector: () => Plugin; writer: Plugin } {
  const folders = new Set(ADDED_BY_TOOLS.map((name) => join("node_modules", name)));
  const collector = (): Plugin => ({
    name: "collect-packages",
    renderChunk(_code, { moduleIds }): void {
      for (const id of moduleIds) {
        const folder = /^\0?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll("\\", "/"))?.[1];
        if (folder) folders.add(folder);
      }
    },
  });
  const writer: Plugin = {
    name: "write-licences",
    generateBundle(): void {
      const notices = [noticeOf("."), ...new Set([...folders].map(noticeOf).sort())];
      // With a byte-order mark, because a plain host may not say that the text is UTF-8.
      const source = `\ufeff${notices.join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
  return { collector, writer };
}
