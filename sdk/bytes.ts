/** Reads any file at build time. Its bytes stay in the cartridge, so they cannot be changed. */
export declare function includeBytes(path: string): StaticArray<u8>;
