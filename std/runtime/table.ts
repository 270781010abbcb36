// The properties of an object whose keys are not known until the game runs, in the order in which they were added.
//
// A key is a string and a number. The number is that of a key such as "12", -1 for any other, or -2 if that is still to
// be found out. A key that has a number may come without its string. The compiler reads and writes the values itself.
import { __alias, __allocate, Alias, ClassId } from "../intrinsics";
import { __intText } from "./number-text";
import { __indexOfKey, __sameText, hashOfText } from "./text";

/** Offsets in a table. `Buckets` holds, as halfwords, one more than the number of an entry, and is twice as many. */
const enum Table {
  Entries = 0,
  Buckets = 4,
  Length = 8,
  Capacity = 12,
  Size = 16,
}

/** Offsets in an entry, which starts with its value. */
const enum Entry {
  Text = 8,
  /** The number of the key, or a negative hash of its text. */
  Hash = 12,
  Size = 16,
}

const UNKNOWN = -2;
/** The hash of an entry that has been deleted. */
const GONE = -1;

function get(address: usize): i32 {
  "use inline";
  return load<i32>(__alias(address, Alias.Table));
}

function pointer(address: usize): usize {
  "use inline";
  return load<usize>(__alias(address, Alias.Table));
}

function put(address: usize, value: i32): void {
  "use inline";
  store<i32>(__alias(address, Alias.Table), value);
}

function hashOf(text: usize, number: i32): i32 {
  const known = number == UNKNOWN ? __indexOfKey(changetype<string>(text)) : number;
  return known >= 0 ? known : (hashOfText(changetype<string>(text)) | (1 << 31)) & ~(1 << 30);
}

/** The bucket that has the key, or the empty one where it would go. */
function bucketFor(table: usize, text: usize, hash: i32): usize {
  const mask = 2 * get(table + Table.Capacity) - 1;
  for (let index = hash ^ (hash >> 7); ; index++) {
    const bucket = pointer(table + Table.Buckets) + ((index & mask) << 1);
    const number = load<u16>(__alias(bucket, Alias.Table));
    if (number == 0) return bucket;
    const entry = __tableCell(table, number - 1);
    if (
      get(entry + Entry.Hash) == hash &&
      (hash >= 0 || __sameText(changetype<string>(pointer(entry + Entry.Text)), changetype<string>(text)))
    )
      return bucket;
  }
}

function find(table: usize, text: usize, hash: i32): usize {
  const number = get(table + Table.Length) == 0 ? 0 : load<u16>(__alias(bucketFor(table, text, hash), Alias.Table));
  return number == 0 ? 0 : __tableCell(table, number - 1);
}

function add(table: usize, text: usize, hash: i32): usize {
  const length = get(table + Table.Length);
  store<u16>(__alias(bucketFor(table, text, hash), Alias.Table), length + 1);
  put(table + Table.Length, length + 1);
  const entry = __tableCell(table, length);
  put(entry + Entry.Text, text);
  put(entry + Entry.Hash, hash);
  return entry;
}

/** Gives `table` the entries of `source`, with as much room again. */
function rebuild(table: usize, source: usize): void {
  "use noinline";
  const [entries, length] = [pointer(source + Table.Entries), get(source + Table.Length)];
  let live = 0;
  for (let index = 0; index < length; index++) if (get(entries + index * Entry.Size + Entry.Hash) != GONE) live++;
  let capacity = 4;
  while (capacity < 2 * live) capacity *= 2;
  put(table + Table.Entries, __allocate(capacity * Entry.Size, ClassId.Pointers));
  put(table + Table.Buckets, __allocate(4 * capacity, ClassId.Plain));
  put(table + Table.Capacity, capacity);
  put(table + Table.Length, 0);
  for (let index = 0; index < length; index++) {
    const entry = entries + index * Entry.Size;
    if (get(entry + Entry.Hash) != GONE)
      memory.copy(add(table, pointer(entry + Entry.Text), get(entry + Entry.Hash)), entry, Entry.Text);
  }
}

export function __newTable(): usize {
  return __allocate(Table.Size, ClassId.Pointers);
}

export function __copyOfTable(source: usize): usize {
  const table = __newTable();
  rebuild(table, source);
  return table;
}

/** Deleted entries count too. */
export function __tableLength(table: usize): i32 {
  return get(table + Table.Length);
}

/** The address of the value of an entry. */
export function __tableCell(table: usize, index: i32): usize {
  "use inline";
  return pointer(table + Table.Entries) + index * Entry.Size;
}

/** The key of an entry, or 0 if that has been deleted. */
export function __tableKey(table: usize, index: i32): usize {
  const entry = __tableCell(table, index);
  const [text, hash] = [pointer(entry + Entry.Text), get(entry + Entry.Hash)];
  return text != 0 || hash == GONE ? text : changetype<usize>(__intText(hash));
}

/** The address of the key's value, or 0. */
export function __tableFind(table: usize, text: usize, number: i32): usize {
  return find(table, text, hashOf(text, number));
}

export function __tableInsert(table: usize, text: usize, number: i32): usize {
  const hash = hashOf(text, number);
  const entry = find(table, text, hash);
  if (entry != 0) return entry;
  if (get(table + Table.Length) == get(table + Table.Capacity)) rebuild(table, table);
  return add(table, text, hash);
}

export function __tableRemove(table: usize, text: usize, number: i32): void {
  const entry = __tableFind(table, text, number);
  if (entry == 0) return;
  memory.fill(entry, 0, Entry.Hash);
  put(entry + Entry.Hash, GONE);
}
