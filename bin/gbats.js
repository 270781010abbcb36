#!/usr/bin/env node
import { tuneForOneBuild } from "../dist/v8-flags.js";

tuneForOneBuild();
await import("../dist/cli.js");
