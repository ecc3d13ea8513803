import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that may not be read shows nothing.
    return [];
  }
}

/**
 * The plain files below a folder, nearest first, as paths with `/`. It follows no symbolic link, and leaves out what is
 * hidden. It yields undefined for every other entry, so that the caller can bound the work.
 */
export function* walk(root: string): Generator<string | undefined> {
  const prefixes = [""];
  for (const prefix of prefixes) {
    for (const entry of entriesOf(join(root, prefix))) {
      const isShown = !entry.name.startsWith(".") && entry.name !== "node_modules";
      if (isShown && entry.isDirectory()) prefixes.push(`${prefix}${entry.name}/`);
      yield isShown && entry.isFile() ? prefix + entry.name : undefined;
    }
  }
}
