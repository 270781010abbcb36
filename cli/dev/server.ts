// Serves the page, the emulator and one ROM to this machine, and nothing else to anyone.
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { mgbaFiles } from "../../emulator/node.ts";
import { fail } from "../../support/diagnostic.ts";
import { packageRoot } from "../../support/package-root.ts";
import { withExtension } from "../paths.ts";
import type { GameInfo, ServerState } from "./protocol.ts";

const HOST = "127.0.0.1";
const FIRST_PORT = 8160;
const PORTS_TO_TRY = 20;

const HEADERS = {
  "Cache-Control": "no-store",
  // mGBA's memory is a SharedArrayBuffer, which a browser gives only to an isolated page.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
};

export class DevServer {
  private readonly http: Server = createServer((request, response) => this.respond(request, response));
  private readonly files = pageFiles();
  private readonly pages = new Set<ServerResponse>();
  private state: ServerState = { building: true, errors: [], warnings: [] };
  private rom: Uint8Array | undefined;

  /** Returns the page's address. Without a port, takes the first that is free. */
  async listen(port?: number): Promise<string> {
    // A build holds up this thread, and a request that arrived meanwhile must not find its connection timed out.
    this.http.keepAliveTimeout = 0;
    for (let candidate = port ?? FIRST_PORT; ; candidate++) {
      const error = await new Promise<NodeJS.ErrnoException | void>((resolve) => {
        this.http.once("error", resolve).listen(candidate, HOST, resolve);
      });
      this.http.removeAllListeners("error");
      if (!error) return `http://${HOST}:${(this.http.address() as AddressInfo).port}/`;
      if (port !== undefined || candidate === FIRST_PORT + PORTS_TO_TRY) {
        const cause = error.code === "EADDRINUSE" ? "another program is using it" : error.code;
        fail(`cannot listen on port ${candidate}: ${cause}`, "Choose another with --port.");
      }
    }
  }

  /** Has the pages play this ROM, which comes from the file `source`. */
  showGame(rom: Uint8Array, source: string, details: Partial<GameInfo> = {}, warnings: string[] = []): void {
    this.rom = rom;
    const saveKey = createHash("sha256").update(source).digest("hex").slice(0, 16);
    const game = { id: randomUUID(), fileName: withExtension(basename(source), ".gba"), saveKey, ...details };
    this.update({ game, building: false, errors: [], warnings });
  }

  update(changes: Partial<ServerState>): void {
    this.state = { ...this.state, ...changes };
    for (const page of this.pages) this.sendState(page);
  }

  private sendState(page: ServerResponse): void {
    page.write(`data: ${JSON.stringify(this.state)}\n\n`);
  }

  private respond(request: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, type: string, body: Uint8Array | string) =>
      void response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
    // Another site can point a name of its own at this address, but cannot hide that name from us.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? ""))
      return send(403, "text/plain", "Forbidden");
    if (request.method !== "GET" && request.method !== "HEAD") return send(405, "text/plain", "Method not allowed");

    const path = request.url!.split("?")[0];
    const file = this.files.get(path);
    if (file) return send(200, file.type, file.content);
    if (path === "/game.gba" && this.rom) return send(200, "application/octet-stream", this.rom);
    if (path !== "/events") return send(404, "text/plain", "Not found");
    response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" }).write("retry: 500\n");
    this.pages.add(response);
    response.on("close", () => this.pages.delete(response));
    this.sendState(response);
  }
}

function pageFiles(): Map<string, { type: string; content: Uint8Array }> {
  const page = (name: string) => join(packageRoot, "dist", "page", name);
  const { glue, wasm } = mgbaFiles();
  const routes = [
    ["/", "text/html; charset=utf-8", page("index.html")],
    ["/style.css", "text/css; charset=utf-8", page("style.css")],
    ["/icon.svg", "image/svg+xml", page("icon.svg")],
    ["/main.js", "text/javascript; charset=utf-8", page("main.js")],
    ["/mgba.js", "text/javascript; charset=utf-8", glue],
    ["/mgba.wasm", "application/wasm", wasm],
  ];
  return new Map(routes.map(([route, type, path]) => [route, { type, content: readFileSync(path) }]));
}
