class Bat {
  wings = 2;
}
const KINDS = { bat: Bat };

export function main(): void {
  console.log(new KINDS.bat().wings);
}
