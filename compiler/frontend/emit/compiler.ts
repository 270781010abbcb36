// AssemblyScript's compiler made to meet the contract with the back end. Each class in the chain does one job:
// locations, checks, accesses, literals, functions, top-level and build-time-calls, in that order.
import type { Program } from "../../program.ts";
import { BuildTimeCompiler } from "./build-time-calls.ts";

export class GbaCompiler extends BuildTimeCompiler {
  /** Compiles the initialised program, and throws its errors if it has any. */
  compileProgram(): Program {
    this.claimBuildTimeFunctions();
    this.compile();
    const functions = this.functionHints();
    this.context.reporter.stopOnErrors();
    this.dropPunnedClasses();
    this.addBufferClassTable();
    return {
      ...this.write(),
      functions,
      data: this.module.data,
      variableRegions: this.variableRegions,
      leafClasses: this.leafClasses(),
      pointerFields: this.pointerFields(),
      lengthClasses: this.lengthClasses(),
    };
  }
}
