/** Loads the compiler. AssemblyScript replaces the `sort` of all arrays as it loads, which is undone here. */
export async function loadCompiler(): Promise<typeof import("../compiler/compile.ts")> {
  const sort = Object.getOwnPropertyDescriptor(Array.prototype, "sort")!;
  try {
    return await import("../compiler/compile.ts");
  } finally {
    Object.defineProperty(Array.prototype, "sort", sort);
  }
}
