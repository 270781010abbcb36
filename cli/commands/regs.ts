import { extname } from "node:path";
import { convertRegisters, type RegisterFormat } from "../../regmap/index.ts";
import type { NamedCluster } from "../../regmap/named-cluster.ts";
import { fail } from "../../support/diagnostic.ts";
import { readInputFile } from "../../support/read-file.ts";
import { refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import { printDiagnostics } from "../report.ts";

interface Flags {
  outFile?: string;
  format?: RegisterFormat;
  fold: boolean;
  rename?: string[];
  cluster?: string[];
}

const FORMAT_BY_EXTENSION = new Map<string, RegisterFormat>([
  [".ts", "ts"],
  [".svd", "svd"],
  [".xml", "svd"],
  [".md", "markdown"],
  [".txt", "bases"],
]);

export function run(file: string, flags: Flags): void {
  const { outFile, format = formatOf(outFile), fold, rename = [], cluster = [] } = flags;
  if (rename.length > 0 && (!fold || format !== "ts")) {
    fail("--rename names the arrays of folded TypeScript output, and this is not that", "Leave it out.");
  }
  if (cluster.length > 0 && format !== "ts" && format !== "svd") {
    fail("--cluster folds TypeScript or SVD output, and this is neither", "Leave it out.");
  }
  if (outFile !== undefined) refuseToOverwrite([outFile], [file]);
  const names = new Map(rename.map(readRenaming));
  const clusters = cluster.map(readCluster);
  const { text, warnings } = convertRegisters(readInputFile(file), file, { format, fold, names, clusters });
  // Each says how the output departs from the file, and none follows from another.
  printDiagnostics(warnings, Infinity);
  if (outFile === undefined) process.stdout.write(text);
  else writeFilesWhole([{ path: outFile, content: text }]);
}

function formatOf(outFile: string | undefined): RegisterFormat {
  if (outFile === undefined) return "ts";
  return (
    FORMAT_BY_EXTENSION.get(extname(outFile).toLowerCase()) ??
    fail(`the name ${outFile} does not say what to write`, "End it in .ts, .svd, .md or .txt, or add --format.")
  );
}

function readRenaming(text: string): [string, string] {
  const match = /^(\w+)=([A-Za-z_]\w*)$/.exec(text);
  if (!match) fail(`--rename ${text} is not two names`, "Write OLD=NEW, as in --rename CH=CHANNEL.");
  return [match[1], match[2]];
}

function readCluster(text: string): NamedCluster {
  const match = /^(.+)@(0x[\da-f]+|\d+)=([a-z_]\w*)$/i.exec(text);
  if (!match) fail(`--cluster ${text} is not a place and a name`, "Write PERIPHERAL@OFFSET=NAME, as in DMA1@0x8=CH.");
  return { peripheral: match[1], offset: Number(match[2]), name: match[3] };
}
