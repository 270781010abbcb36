// Serves the page, the emulator and one build to this machine, and nothing else to anyone.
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
const MAX_PLAY_BYTES = 64 * 1024 * 1024;

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
};

/** Takes the text of a play, and returns or throws what to tell the page. */
type ProfileWriter = (play: string) => Promise<string>;

export class DevServer {
  private readonly http: Server = createServer((request, response) => this.respond(request, response));
  private readonly files = pageFiles();
  private readonly pages = new Set<ServerResponse>();
  private state: ServerState = { building: true, errors: [], warnings: [] };
  private readonly writeProfile: ProfileWriter | undefined;
  private readonly build = new Map<string, { type: string; content: Uint8Array | string }>();

  constructor(writeProfile?: ProfileWriter) {
    this.writeProfile = writeProfile;
  }

  /** Returns the page's address. Without a port, takes the first that is free. */
  async listen(port?: number): Promise<string> {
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
  showGame(
    rom: Uint8Array,
    source: string,
    { details = {} as Partial<GameInfo>, debugJson = "null", warnings = [] as string[], building = false } = {},
  ): void {
    this.build.set("/game.gba", { type: "application/octet-stream", content: rom });
    this.build.set("/debug.json", { type: "application/json", content: debugJson });
    const id = randomUUID();
    const saveKey = createHash("sha256").update(source).digest("hex").slice(0, 16);
    const game = { id, revision: id, fileName: withExtension(basename(source), ".gba"), saveKey, ...details };
    this.update({ game, building, errors: [], warnings });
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
    const [path, query] = request.url!.split("?");
    if (request.method === "POST" && path === "/profile" && this.writeProfile) {
      // Any site can post a form to this address, and this request writes a file.
      if (request.headers.origin !== `http://${request.headers.host}`) return send(403, "text/plain", "Forbidden");
      return void readPlay(request)
        .then(this.writeProfile)
        .then(
          (text) => send(200, "text/plain; charset=utf-8", text),
          (error: Error) => send(422, "text/plain; charset=utf-8", error.message),
        );
    }
    if (request.method !== "GET" && request.method !== "HEAD") return send(405, "text/plain", "Method not allowed");

    const id = new URLSearchParams(query).get("id");
    const file = this.files.get(path) ?? (id === null || id === this.state.game?.id ? this.build.get(path) : undefined);
    if (file) return send(200, file.type, file.content);
    if (path !== "/events") return send(404, "text/plain", "Not found");
    response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" }).write("retry: 500\n");
    this.pages.add(response);
    response.on("close", () => this.pages.delete(response));
    this.sendState(response);
  }
}

async function readPlay(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) <= MAX_PLAY_BYTES) chunks.push(chunk);
  }
  if (bytes > MAX_PLAY_BYTES) fail("this play is too long to profile", "Press R, and play a shorter one.");
  return Buffer.concat(chunks).toString();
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
