interface Settings {
  speed?: i32;
}
const settings: Settings = { speed: 1 };

export function main(): void {
  console.log(settings.hasOwnProperty("speed"));
}
