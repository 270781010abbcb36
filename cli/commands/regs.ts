import { extname } from "node:path";
import { convertRegisters, type RegisterFormat } from "../../regmap/index.ts";
import { fail } from "../../support/diagnostic.ts";
import { readInputFile } from "../../support/read-file.ts";
import { refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import { printDiagnostics } from "../report.ts";

interface Flags {
  outFile?: string;
  format?: RegisterFormat;
  fold: boolean;
  rename?: string[];
}

const FORMAT_BY_EXTENSION = new Map<string, RegisterFormat>([
  [".ts", "ts"],
  [".svd", "svd"],
  [".xml", "svd"],
  [".md", "markdown"],
  [".txt", "bases"],
]);

export function run(file: string, { outFile, format = formatOf(outFile), fold, rename = [] }: Flags): void {
  if (rename.length > 0 && (!fold || format !== "ts")) {
    fail("--rename names the arrays of folded TypeScript output, and this is not that", "Leave it out.");
  }
  if (outFile !== undefined) refuseToOverwrite([outFile], [file]);
  const names = new Map(rename.map(readRenaming));
  const { text, warnings } = convertRegisters(readInputFile(file), file, { format, fold, names });
  printDiagnostics(warnings);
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
