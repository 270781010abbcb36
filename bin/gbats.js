#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";

// A build is over before V8's heavier optimisations repay their cost. These spare a third of its CPU time and memory.
setFlagsFromString("--liftoff-only");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
await import("../dist/cli.js");
