#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";

// A build is over before V8's heavier optimisations repay their cost. These spare a third of its CPU time and memory.
setFlagsFromString("--liftoff-only");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
// Node 20 optimises a function after very little use. V8 complains of a flag it lacks, so no other version gets this.
if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=270000");
await import("../dist/cli.js");
