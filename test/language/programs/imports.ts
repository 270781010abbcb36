import describe, { area, calls, origin, unit, type Area } from "./modules/geometry";
import type { Size } from "./modules/settings";
import settings, { geometry } from "./modules/settings";
const size: Size = { width: unit, height: 2 };
const covered: Area = area(size);
console.log(describe(size), covered, calls, origin, settings.volume, settings.names[1], geometry.unit);
