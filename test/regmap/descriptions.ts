import { expand } from "../../regmap/device.ts";
import { convertRegisters, readDevice } from "../../regmap/index.ts";

export const read = (text, file = "chip") => readDevice(Buffer.from(text), file);
export const convert = (text, format = "ts", options = {}) =>
  convertRegisters(Buffer.from(text), "chip", { format, ...options }).text;

export const toml = (registers, rest = "") => `version = 1
name = "Chip"
[[sections]]
name = "UNIT"
base = 0x06000000
registers = [
${registers}
]
${rest}`;

export const svd = (registers, rest = "") => `<?xml version="1.0"?>
<device><name>Chip</name><size>32</size><peripherals>
<peripheral><name>UNIT</name><baseAddress>0x06000000</baseAddress><registers>
${registers}
</registers></peripheral>${rest}
</peripherals></device>`;

export const register = (name, offset, rest = "") =>
  `<register><name>${name}</name><addressOffset>${offset}</addressOffset>${rest}</register>`;

/** Each register as "INSTANCE.NAME address". */
export function placesOf(device) {
  return device.sections.flatMap(({ instances, members }) =>
    instances.flatMap(({ name, base }) =>
      expand(members).map((it) => `${name}.${it.name} ${(base + it.offset).toString(16)}`),
    ),
  );
}

/** All that the hardware cares about, without names: sorted by address. */
export function bitsOf(device) {
  const fieldOf = ({ name, low, width, access, type }, register) => [
    name,
    low,
    width,
    access ?? register.access,
    type.values?.map((it) => it.value),
  ];
  return device.sections
    .flatMap(({ instances, members }) =>
      instances.flatMap(({ base }) =>
        expand(members).map(({ offset, register }) =>
          JSON.stringify([
            base + offset,
            register.width,
            register.access,
            register.layout?.fields.map((it) => fieldOf(it, register)),
          ]),
        ),
      ),
    )
    .sort();
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error.name === "InputError") return error.message;
    throw error;
  }
  throw new Error("the description was accepted");
}
