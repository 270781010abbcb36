// AssemblyScript's typings declare a global `console` that has only `log`, and it hides Node's.
declare namespace console {
  function error(...values: unknown[]): void;
  function warn(...values: unknown[]): void;
}
