class Failure extends Error {
  constructor(public code: number) {
    super(`code ${code}`);
    this.name = "Failure";
  }
}

export function main() {
  const errors = [new Failure(3), new RangeError("far", { cause: 1 }), new Error("plain")];
  errors[2].cause = "why";
  errors[2].stack = "here";
  for (const error of errors) {
    console.log(`${error}`, Object.keys(error).join(), JSON.stringify(error), `${error.cause}`);
  }
  errors[1].name = "Renamed";
  console.log(`${errors[1]}`, errors[2].name, Object.keys(errors[1]).join(), errors[2].stack);
}
