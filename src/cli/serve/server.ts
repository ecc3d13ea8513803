import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { SaveRequest } from "../../core/folder-protocol.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { checkFileSize } from "../../core/text/decode.ts";
import type { ModelFolder } from "./model-folder.ts";
import { walk } from "./walk.ts";

export const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".ttf": "font/ttf",
  ".woff2": "font/woff2",
  ".wasm": "application/wasm",
  ".txt": "text/plain; charset=utf-8",
};

const HEADERS = {
  "X-Content-Type-Options": "nosniff",
  // The page's address holds the token.
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  // These two give the page shared memory, through which a worker is stopped without being ended.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

interface Reply {
  readonly status: number;
  readonly body: string | Uint8Array;
  readonly type: string;
  readonly isImmutable?: boolean;
}

interface Served {
  readonly site: string;
  readonly siteFiles: ReadonlySet<string | undefined>;
  readonly folder?: ModelFolder;
  readonly token: string;
}

function refusal(status: number, message: string): Reply {
  return { status, body: message, type: MEDIA_TYPES[".txt"] };
}

function json(value: unknown): Reply {
  return { status: 200, body: JSON.stringify(value), type: MEDIA_TYPES[".json"] };
}

/** A page of another site can reach this port too: by its own name pointed here (Host), or outright (Origin). */
function isFromOwnPage({ headers: { host = "", origin }, method, socket }: IncomingMessage): boolean {
  const port = socket.localPort === 80 ? "" : `:${socket.localPort}`;
  if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) return false;
  return origin === undefined ? method !== "PUT" : origin === `http://${host}`;
}

function hasToken({ headers }: IncomingMessage, token: string): boolean {
  const [given, wanted] = [Buffer.from(headers.authorization ?? ""), Buffer.from(`Bearer ${token}`)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

async function readSaveRequest(request: IncomingMessage): Promise<SaveRequest> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of request.iterator({ destroyOnReturn: false })) {
    size += piece.length;
    // JSON's escapes may double a text.
    checkFileSize(size / 2);
    pieces.push(piece);
  }
  try {
    const { text, stamp } = JSON.parse(Buffer.concat(pieces).toString());
    if (typeof text === "string" && typeof stamp === "string") return { text, stamp };
  } catch {
    // Refused below.
  }
  throw new InputError("a save needs a text and a stamp");
}

async function answerApi(request: IncomingMessage, url: URL, { folder, token }: Served): Promise<Reply> {
  if (!folder || !hasToken(request, token)) {
    return refusal(403, "this page is from an earlier run of faultline; open the address that the present one printed");
  }
  const route = `${request.method} ${url.pathname}`;
  const path = url.searchParams.get("path") ?? "";
  if (route === "GET /api/folder") return json(folder.list());
  if (route === "GET /api/file") return json(folder.read(path));
  if (route === "PUT /api/file") return json(folder.save(path, await readSaveRequest(request)));
  return refusal(404, "not found");
}

async function answer(request: IncomingMessage, served: Served): Promise<Reply> {
  if (!isFromOwnPage(request)) return refusal(403, "faultline answers only its own page");
  const url = new URL(`http://127.0.0.1${request.url?.startsWith("/") ? request.url : "/-"}`);
  if (url.pathname.startsWith("/api/")) return answerApi(request, url, served);
  if (request.method !== "GET" && request.method !== "HEAD") return refusal(405, "method not allowed");
  const path = decodeURIComponent(url.pathname.slice(1)) || "index.html";
  if (!served.siteFiles.has(path)) return refusal(404, "not found");
  const type = MEDIA_TYPES[extname(path)] ?? "application/octet-stream";
  return { status: 200, body: await readFile(join(served.site, path)), type, isImmutable: path.startsWith("assets/") };
}

function replyToError(error: Error): Reply {
  if (error instanceof LimitError) return refusal(413, error.message);
  return refusal(error instanceof InputError || error instanceof URIError ? 400 : 500, error.message);
}

async function listen(server: Server, ports: readonly number[]): Promise<number> {
  let cause = "";
  for (const port of ports) {
    try {
      await once(server.listen(port, "127.0.0.1"), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      cause = `port ${port} is ${isTaken ? "in use" : "not allowed"}; choose another with --port`;
    }
  }
  throw new InputError(cause);
}

/** Serves the built site and, to the page that has the token, the folder. It takes the first of the ports that is free. */
export async function startServer(
  site: string,
  folder: ModelFolder | undefined,
  ports: readonly number[],
): Promise<{ url: string; close: () => Promise<void> }> {
  const served: Served = { site, siteFiles: new Set(walk(site)), folder, token: randomBytes(18).toString("hex") };
  if (!served.siteFiles.has("index.html")) throw new InputError("the IDE is not built; run npm run build");
  const server = createServer(async (request, response) => {
    const { status, body, type, isImmutable } = await answer(request, served).catch(replyToError);
    const caching = isImmutable ? "max-age=31536000, immutable" : "no-store";
    response.writeHead(status, { ...HEADERS, "Content-Type": type, "Cache-Control": caching }).end(body);
  });
  const port = await listen(server, ports);
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, "close");
  };
  return { url: `http://127.0.0.1:${port}/${folder ? `?folder=${served.token}` : ""}`, close };
}
